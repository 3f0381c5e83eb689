package io.driftmap.app.monitor.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.Driver;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.pipeline.detection.Detector;
import io.driftmap.app.monitor.pipeline.detection.Probe;
import io.driftmap.app.monitor.response.network.Roster;
import io.driftmap.app.monitor.response.network.Step;
import io.driftmap.app.monitor.response.scan.Channel;
import io.driftmap.app.monitor.state.store.Blob;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Observation;
import io.driftmap.simulator.scenario.Scenario;
import io.driftmap.simulator.scenario.Scenarios;
import io.driftmap.simulator.scenario.Simulation;
import io.driftmap.simulator.score.Score;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A young network whose sensors are numbered by place, and are enough to show any shared error. */
class LargeNetworkTest {
  private static final int ONSET = 30;
  private static final Scenario SCENARIO =
      Scenarios.parse(
          "{sensors: %s, window: 6, hops: 38, changes: [{term: temp, at: %s, size: 1, share: 0.25}]}"
              .formatted(2 * Roster.BY_PLACE_FROM, ONSET),
          "the test");

  private final Config config = Config.parse(SCENARIO.monitorYaml(), "the test");
  private final Simulation simulation = Simulation.of(SCENARIO, 4);
  private final List<Window> windows = new ArrayList<>();

  LargeNetworkTest() {
    List<Observation> readings = new ArrayList<>();
    simulation.run(readings::add);
    Driver.windows(config, readings, windows::add);
  }

  @Test
  void theReferenceSoonHasTheSlopeThatAllShare() {
    List<Double> errors = new ArrayList<>();
    Probe probe =
        new Probe() {
          @Override
          public void forecast(Detector detector, Step step) {
            errors.add(
                detector.scan.testNetwork(new Channel(Channel.Kind.COEFFICIENT, 1), 1).size());
          }
        };
    Pipeline pipeline = Pipeline.start(config, "default");
    windows.subList(0, ONSET).forEach(window -> pipeline.close(window, probe));

    // In standard units, where the slope is about 0.7.
    assertThat(errors).hasSize(ONSET).allMatch(error -> Math.abs(error) < 0.05);
  }

  @Test
  void aShiftIsPlacedAndNothingElseIsToldWhetherOrNotItRestarts() {
    List<Event> events = Fixtures.eventsAfter(Pipeline.start(config, "default"), windows, 0);

    Score score = Score.of(simulation.truth(), events);
    assertThat(score.falseAlerts()).isEmpty();
    assertThat(score.findings().get(0).overlap()).isGreaterThan(0.7);
    assertThat(Fixtures.only(CoefficientChanged.class, events).get(0).sensors()).isSorted();
    Blob saved = Blob.of(Fixtures.savedAfter(config, windows.subList(0, ONSET)));
    assertThat(
            Fixtures.eventsAfter(
                PipelineMapper.restore(config, "default", saved, Map.of()).pipeline(),
                windows,
                ONSET))
        .isNotEmpty()
        .isEqualTo(
            events.stream()
                .filter(one -> one.time().toEpochMilli() >= windows.get(ONSET).endMs())
                .toList());
  }
}
