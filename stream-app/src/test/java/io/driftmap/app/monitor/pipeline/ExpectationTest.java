package io.driftmap.app.monitor.pipeline;

import static io.driftmap.app.monitor.pipeline.Fixtures.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.app.config.Config;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.SensorChanged;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the baseline learns to expect is no news. */
class ExpectationTest {
  @Test
  void weekendsAreLearnedThoughTheWindowIsShorterThanAWeek() {
    assertThat(alerts(Case.named("weekend-alerts", "").events())).isEmpty();
  }

  @Test
  void nightsOfExactZerosAreNoEvidence() {
    assertThat(alerts(Case.named("zero-at-night", "").events())).isEmpty();
    assertThat(
            only(
                CoefficientChanged.class,
                Case.named("zero-at-night", "shifted.csv.gz", "").events()))
        .singleElement()
        .satisfies(
            shift -> {
              assertThat(shift.after()).isCloseTo(0.07, within(0.005));
              assertThat(shift.sensorCount()).isEqualTo(10);
            });
  }

  @Test
  void aDailyCycleFollowsTheLocalClockIntoSummerTime() {
    ZoneId zone = ZoneId.of("Europe/Madrid");
    // The clocks went forward on 29 March 2020, which is day 88.
    Duration later = Duration.ofDays(74);
    List<Observation> readings =
        moved(
            Grid.readings(
                12,
                24 * 19,
                (sensor, hour, x) ->
                    12
                        * Math.sin(
                            Feed.hour(hour).plus(later).atZone(zone).getHour() * Math.PI / 6)),
            later);

    assertThat(alerts(Grid.config("calendar: {timeZone: Europe/Madrid}"), readings)).isEmpty();
    assertThat(alerts(Grid.config(""), readings)).isNotEmpty();
  }

  @Test
  void aHolidayIsExpectedToBeLikeASunday() {
    LocalDate holiday = LocalDate.of(2020, 1, 22);
    List<Observation> readings =
        Grid.readings(
            12,
            24 * 24,
            (sensor, hour, x) -> {
              LocalDate day = LocalDate.ofInstant(Feed.hour(hour), ZoneOffset.UTC);
              return day.getDayOfWeek().getValue() > 5 || day.equals(holiday) ? -8 : 0;
            });

    // The default allows a false page in one such run of four.
    String strict = "alerts: {falseAlarmEvery: 20000}\n";
    assertThat(alerts(Grid.config(strict + "calendar: {holidays: [2020-01-22]}"), readings))
        .isEmpty();
    assertThat(alerts(Grid.config(strict), readings)).isNotEmpty();
  }

  @Test
  void aNewSensorStartsWithItsNeighboursCycle() {
    List<Observation> readings =
        Grid.readings(
            24, 240, (sensor, hour, x) -> (6 + sensor % 8) * Math.sin(hour * Math.PI / 12));
    Predicate<Observation> late =
        reading -> List.of("s3", "s4", "s11", "s12").contains(reading.sensor());
    readings.removeIf(late.and(reading -> reading.time().isBefore(Feed.hour(170))));

    assertThat(alerts(Grid.config(""), readings)).isEmpty();
  }

  @Test
  void aShiftJustAfterTheWarmUpHasItsTrueSize() {
    List<Observation> readings =
        Grid.readings(48, 70, (sensor, hour, x) -> sensor < 24 && hour >= 46 ? 3 * x : 0);

    assertThat(only(CoefficientChanged.class, Recording.replay(Grid.config(""), readings).events))
        .singleElement()
        .satisfies(shift -> assertThat(shift.after() - shift.before()).isCloseTo(3, within(0.3)));
  }

  private static List<Observation> moved(List<Observation> readings, Duration by) {
    return readings.stream()
        .map(
            o ->
                new Observation(
                    o.network(),
                    o.sensor(),
                    o.time().plus(by),
                    o.location(),
                    o.numbers(),
                    o.labels()))
        .toList();
  }

  private static List<String> alerts(Config config, List<Observation> readings) {
    return alerts(Recording.replay(config, readings).events);
  }

  private static List<String> alerts(List<Event> events) {
    return Stream.concat(
            only(IncidentChanged.class, events).stream().map(IncidentChanged::summary),
            only(SensorChanged.class, events).stream().map(SensorChanged::summary))
        .toList();
  }
}
