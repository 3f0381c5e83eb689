package io.driftmap.app.monitor.pipeline;

import static io.driftmap.app.monitor.pipeline.Fixtures.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.app.config.Config;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.Severity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From one sensor to all, in the median and in a tail, and one change upon another. */
class ReachTest {
  private static final int ONSET = 140;

  @ParameterizedTest
  @ValueSource(ints = {10, 30, 60})
  void aSecondFallPagesUnderItsOwnIdWhileTheFirstIsOpen(int later) {
    int second = ONSET + later;
    List<Event> shifts =
        shifts(
            events(
                second + 12, (s, hour, x) -> (hour >= ONSET ? -3 : 0) + (hour >= second ? -3 : 0)));

    assertThat(shifts).hasSize(2);
    assertThat(Grid.hour(shifts.get(1))).isBetween(second + 1L, second + 8L);
    List<CoefficientChanged> falls = only(CoefficientChanged.class, shifts);
    assertThat(falls).extracting(CoefficientChanged::incident).doesNotHaveDuplicates();
    assertThat(falls).extracting(CoefficientChanged::severity).containsOnly(Severity.PAGE);
    assertThat(falls.get(1).onset()).isEqualTo(Feed.hour(second));
    assertThat(falls.get(1).after() - falls.get(1).before()).isCloseTo(-3, within(0.6));
  }

  /** A site that falls to nothing, one that jumps by half, and a calibration error. */
  @ParameterizedTest
  @ValueSource(doubles = {-1, 0.5, -0.4})
  void oneSiteIsAChangeThereWithinTwoStepsAndIsBackSoon(double share) {
    List<Event> events =
        events(
            ONSET + 60,
            (s, hour, x) -> 30 * (s == 19 && hour >= ONSET && hour < ONSET + 30 ? 1 + share : 1));
    List<Event> shifts = shifts(events);

    assertThat(only(CoefficientChanged.class, shifts))
        .hasSize(2)
        .allMatch(one -> List.of("s19").equals(one.sensors()) && one.severity() == Severity.NOTICE);
    assertThat(Grid.hour(shifts.get(0))).isLessThanOrEqualTo(ONSET + 2);
    assertThat(shifts.get(1).summary()).contains("back to normal");
    assertThat(Grid.hour(shifts.get(1))).isLessThanOrEqualTo(ONSET + 30 + 24);
    assertThat(only(SensorChanged.class, events)).isEmpty();
  }

  @Test
  void aChangeInOneTailNamesThatQuantile() {
    Random random = new Random(2);
    Config config =
        Config.parse(Grid.yaml("24h", "1h").replace("[x]", "[x], quantiles: [0.1, 0.5, 0.9]"), "t");
    Grid.Addition peaks =
        (s, hour, x) -> {
          double noise = 3 * random.nextGaussian();
          return hour >= ONSET && noise > 2 ? 2 * noise : noise;
        };
    List<Event> events = Recording.replay(config, Grid.readings(40, ONSET + 30, peaks)).events;

    assertThat(only(CoefficientChanged.class, events))
        .isNotEmpty()
        .allSatisfy(
            shift -> {
              assertThat(shift.quantiles()).containsExactly(0.9);
              assertThat(shift.after()).isGreaterThan(shift.before());
            });
  }

  @Test
  void aSlowDriftOfASlopeDoesNotRaiseItsOwnBar() {
    List<Event> events =
        events(ONSET + 200, (s, hour, x) -> s < 24 ? x * Math.max(0, hour - ONSET) / 300.0 : 0);

    assertThat(only(CoefficientChanged.class, events))
        .anyMatch(shift -> shift.term().equals("x") && shift.after() > shift.before());
  }

  @Test
  void aSiteThatClosesBesideAClosedOneIsTold() {
    List<Event> events =
        events(
            ONSET + 12,
            (s, hour, x) -> (s == 19 && hour >= ONSET) || (s == 20 && hour >= ONSET + 3) ? 0 : 30);

    assertThat(only(CoefficientChanged.class, events))
        .anyMatch(shift -> shift.sensors().contains("s20"));
  }

  @Test
  void aSiteThatHasSpikedIsStillToldWhenItFallsToNothing() {
    List<Event> events =
        events(
            ONSET + 4,
            (s, hour, x) ->
                s == 19
                        && (hour >= ONSET
                            || hour == ONSET - 4
                            || hour == ONSET - 7
                            || hour == ONSET - 10)
                    ? 0
                    : 30);

    assertThat(only(CoefficientChanged.class, events))
        .anyMatch(
            shift -> shift.onset().equals(Feed.hour(ONSET)) && shift.after() < shift.before());
  }

  @Test
  void aDailySensorThatStopsIsToldInAFortnightThoughOthersHaveHadLongerGaps() {
    List<Observation> readings = new ArrayList<>();
    for (Observation hourly : Grid.readings(24, 400, (s, day, x) -> 0)) {
      int sensor = Integer.parseInt(hourly.sensor().substring(1));
      int day = (int) Duration.between(Feed.hour(0), hourly.time()).toHours();
      int since = day - 60 - 15 * sensor;
      boolean gap = sensor < 16 && since >= 0 && since < 12 + 2 * sensor;
      if (!gap && !(sensor == 20 && day >= 370)) {
        readings.add(
            new Observation(
                "n",
                hourly.sensor(),
                Feed.hour(24L * day),
                hourly.location(),
                hourly.numbers(),
                hourly.labels()));
      }
    }

    assertThat(Recording.replay(Config.parse(Grid.yaml("24d", "1d"), "t"), readings).events)
        .filteredOn(
            event -> event.data() instanceof CoverageChanged lost && lost.sensors().contains("s20"))
        .singleElement()
        .matches(event -> Grid.hour(event) <= 24L * (370 + 15));
  }

  private static List<Event> shifts(List<Event> events) {
    return events.stream().filter(one -> one.data() instanceof CoefficientChanged).toList();
  }

  private static List<Event> events(int hours, Grid.Addition addition) {
    return Recording.replay(Grid.config(""), Grid.readings(40, hours, addition)).events;
  }
}
