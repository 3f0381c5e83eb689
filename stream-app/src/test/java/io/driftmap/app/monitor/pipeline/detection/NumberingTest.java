package io.driftmap.app.monitor.pipeline.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.monitor.Driver;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.response.network.Roster;
import io.driftmap.app.monitor.response.network.SensorGraph;
import io.driftmap.app.monitor.response.network.Step;
import io.driftmap.app.monitor.response.scan.History;
import io.driftmap.app.monitor.state.Component;
import io.driftmap.app.testing.Feed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NumberingTest {
  @Test
  void aLargeNetworkThatWasStoredByIdOpensWithEachSensorsOwnPast() {
    Detection detection = learned();
    SensorGraph graph = detection.detector().orElseThrow().history.graph();
    int[] byId =
        IntStream.range(0, graph.size())
            .boxed()
            .sorted(Comparator.comparing(graph::id))
            .mapToInt(at -> at)
            .toArray();
    DetectionState.Learned now = detection.state().learned();
    History.State history =
        new History.State(
            now.history().origin().renumbered(byId),
            now.history().head().stream().map(step -> step.renumbered(byId)).toList(),
            now.history().blocks());
    Component earlier =
        new Component.Kind<>(DetectionState.class, DetectionState.BY_PLACE_FROM - 1)
            .write(
                new DetectionState(
                    detection.stepsWatched(),
                    new DetectionState.Learned(
                        now.roster(),
                        now.reference(),
                        now.faults(),
                        history,
                        now.scan(),
                        now.changes(),
                        now.incidents(),
                        now.counts(),
                        null),
                    null),
                Map.of());

    assertThat(byId).isNotEqualTo(IntStream.range(0, graph.size()).toArray());
    assertThat(bytes(Detection.restore(Feed.CONFIG, "n", detection.encoder, earlier)))
        .isEqualTo(bytes(detection));
  }

  private static Detection learned() {
    List<Detection> seen = new ArrayList<>();
    Probe probe =
        new Probe() {
          @Override
          public void next(Detection detection, Roster.Update update, Step step, boolean alerting) {
            seen.add(detection);
          }
        };
    Pipeline pipeline = Pipeline.start(Feed.CONFIG, "n");
    Driver.windows(
        Feed.CONFIG,
        Feed.of("n", Roster.BY_PLACE_FROM, 0, 16),
        window -> pipeline.close(window, probe));
    return seen.get(0);
  }

  private static byte[] bytes(Detection detection) {
    return DetectionState.KIND.write(detection.state(), Map.of()).body().toBytes();
  }
}
