package io.driftmap.app.monitor.pipeline;

import static io.driftmap.app.monitor.pipeline.Fixtures.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.app.config.Config;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.Severity;
import io.driftmap.schemas.StatusChanged;
import io.driftmap.schemas.StatusChanged.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;

/** Networks of odd shapes and habits, on a grid of eight columns, with y = 2 x + noise. */
class PipelineTest {
  private static final int ONSET = 140;
  private static final Config CONFIG = config("24h", "1h");

  @Test
  void statusTellsWhenAlertsBeginAndWhenTheyAreFull() {
    assertThat(events(CONFIG, grid(16, (sensor, step, x) -> 0)))
        .filteredOn(event -> event.data() instanceof StatusChanged)
        .extracting(event -> Grid.hour(event) + " " + ((StatusChanged) event.data()).state())
        .containsExactly("1 WARMING", "44 MONITORING", "124 MONITORING");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aTinyNetworkStillTellsALargeShift(int sensors) {
    List<CoefficientChanged> pages =
        only(
                CoefficientChanged.class,
                events(CONFIG, grid(sensors, (s, step, x) -> late(step) * 4 * x)))
            .stream()
            .filter(one -> one.severity() == Severity.PAGE)
            .toList();

    assertThat(pages).hasSize(1);
    CoefficientChanged shift = pages.get(0);
    assertThat(shift.extent()).isEqualTo(CoefficientChanged.Extent.NETWORK);
    assertThat(shift.after()).isCloseTo(6, within(2.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 10, -1000})
  void aShiftOfAnySizeIsOneIncidentOfThatSize(double size) {
    CoefficientChanged shift =
        Fixtures.asLastRevised(
            events(CONFIG, grid(48, (sensor, step, x) -> sensor < 24 ? late(step) * size * x : 0)));
    assertThat(shift.before()).isCloseTo(2, within(0.25 + Math.abs(size) / 50));
    assertThat(shift.after()).isCloseTo(2 + size, within(0.4 + Math.abs(size) / 50));
    assertThat(shift.interval().lower()).isLessThan(shift.after());
    assertThat(shift.onset()).isEqualTo(Feed.hour(ONSET));
    assertThat(shift.sensorCount()).isBetween(19, 28);
  }

  @Test
  void aSlopeThatTurnsFarFromItsTermIsOneIncidentWithTheLevel() {
    List<CoefficientChanged> shifts =
        only(
            CoefficientChanged.class,
            events(CONFIG, grid(48, (s, step, x) -> late(step) * (x + 4))));

    assertThat(shifts).extracting(CoefficientChanged::term).containsExactly("intercept", "x");
    assertThat(shifts)
        .extracting(CoefficientChanged::incident)
        .containsOnly(shifts.get(0).incident());
    assertThat(shifts.get(0).after() - shifts.get(0).before()).isCloseTo(4, within(0.5));
    assertThat(shifts.get(1).after()).isCloseTo(3, within(0.4));
  }

  @Test
  void aShiftAndItsUndoingAreTwoEvents() {
    assertThat(
            only(
                CoefficientChanged.class,
                events(CONFIG, grid(48, (s, step, x) -> (late(step) - late(step - 25)) * x))))
        .extracting(shift -> Math.round(shift.after()))
        .containsExactly(3L, 2L);
  }

  @ParameterizedTest
  @CsvSource({"24h, 10m", "24h, 4h", "6h, 6h", "4h, 1h"})
  void hopsNeedNotMatchTheSensorsInterval(String length, String hop) {
    List<Observation> readings =
        Grid.readings(24, 330, (sensor, step, x) -> step >= 300 ? 2 * x : 0);
    // The default is in hops, and would allow a false alert in these readings.
    Config config = Config.parse(Grid.yaml(length, hop) + "alerts: {falseAlarmEvery: 2000h}", "t");

    assertThat(onlyShift(config, readings).after()).isCloseTo(4, within(0.6));
  }

  @Test
  void oneMomentOfNonsenseIsNoRegime() {
    List<Observation> readings = grid(48, (sensor, step, x) -> step == ONSET ? 1e9 * x : 0);
    Observation any = readings.get(48 * 100);
    readings.set(48 * 100, Feed.withValues(any, Map.of("x", 1e9, "y", 0.0), Map.of()));
    assertThat(events(CONFIG, readings))
        .noneMatch(event -> Grid.hour(event) > 44 && Grid.hour(event) != 124);
  }

  @Test
  void aTermThatFallsConstantIsNamedAndTheMonitorRecovers() {
    List<Observation> readings = grid(16, (sensor, step, x) -> 0);
    for (int at = 16 * 60; at < 16 * 100; at++) {
      double noise = readings.get(at).numbers().get("y") - 2 * readings.get(at).numbers().get("x");
      readings.set(at, Feed.withValues(readings.get(at), Map.of("x", 0.0, "y", noise), Map.of()));
    }
    List<StatusChanged> statuses = only(StatusChanged.class, events(CONFIG, readings));
    assertThat(statuses.get(2).state()).isEqualTo(State.FAILING);
    assertThat(statuses.get(2).reason()).contains("x");
    assertThat(statuses.get(3).state()).isEqualTo(State.MONITORING);
  }

  @Test
  void aTextColumnBecomesIndicatorsAndANewLevelStartsAgain() {
    List<Observation> readings = grid(16, (sensor, step, x) -> 0);
    for (int at = 0; at < readings.size(); at++) {
      String kind = at % 2 == 0 ? "farm" : (at % 4 == 1 && at > 16 * 100 ? "town" : "road");
      readings.set(
          at, Feed.withValues(readings.get(at), readings.get(at).numbers(), Map.of("kind", kind)));
    }
    Recording run =
        Recording.replay(
            Config.parse(Grid.yaml("24h", "1h").replace("[x]", "[x], global: [kind]"), "t"),
            readings);
    assertThat(run.fits.get(90).terms()).extracting(t -> t.name()).endsWith("x", "kind=road");
    assertThat(run.lastFit().terms()).extracting(t -> t.name()).endsWith("kind=road", "kind=town");
    assertThat(only(StatusChanged.class, run.events))
        .anyMatch(s -> s.reason().contains("starts again"));
    assertThat(only(CoefficientChanged.class, run.events)).isEmpty();
  }

  @Test
  void anOutlineHoldsExactlyItsSensorsAndIsCutAtTheDateLine() {
    Map<String, Coordinate> places = new HashMap<>();
    List<Observation> readings = new ArrayList<>();
    for (Observation o : grid(48, (sensor, step, x) -> sensor < 24 ? late(step) * 3 * x : 0)) {
      Location at =
          Location.lonLat(Math.IEEEremainder(176.7 + o.location().x(), 360), o.location().y());
      places.put(o.sensor(), new Coordinate(at.x(), at.y()));
      readings.add(new Observation("n", o.sensor(), o.time(), at, o.numbers(), Map.of()));
    }
    CoefficientChanged shift = onlyShift(CONFIG, readings);
    List<Coordinate[]> shells =
        shift.outline().coordinates().stream()
            .map(
                rings ->
                    rings.get(0).stream()
                        .map(p -> new Coordinate(p.get(0), p.get(1)))
                        .toArray(Coordinate[]::new))
            .toList();
    assertThat(shells).hasSize(2).allMatch(Orientation::isCCW);
    places.forEach(
        (id, at) ->
            assertThat(shells.stream().anyMatch(shell -> PointLocation.isInRing(at, shell)))
                .as(id)
                .isEqualTo(shift.sensors().contains(id)));
  }

  private static int late(int step) {
    return step >= ONSET ? 1 : 0;
  }

  private static List<Observation> grid(int sensors, Grid.Addition addition) {
    return Grid.readings(sensors, 200, addition);
  }

  private static CoefficientChanged onlyShift(Config config, List<Observation> readings) {
    List<CoefficientChanged> shifts = only(CoefficientChanged.class, events(config, readings));
    assertThat(shifts).hasSize(1);
    return shifts.get(0);
  }

  private static List<Event> events(Config config, List<Observation> readings) {
    return Recording.replay(config, readings).events;
  }

  private static Config config(String length, String hop) {
    return Config.parse(Grid.yaml(length, hop), "test.yaml");
  }
}
