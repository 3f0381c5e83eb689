package io.driftmap.app.monitor.incident;

import io.driftmap.app.monitor.baseline.Cadence;
import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.app.monitor.incident.Change.Kind;
import java.util.List;
import java.util.stream.IntStream;

/** Makes {@link Change changes} of findings. */
final class Changes {
  private final History history;
  private final Cadence cadence;

  Changes(History history, Cadence cadence) {
    this.history = history;
    this.cadence = cadence;
  }

  Change of(
      Kind kind, int term, double effect, boolean[] members, long onsetStep, boolean gradual) {
    List<Integer> sensors = reporting(members, onsetStep);
    Residuals step = history.latest().residuals();
    double standing =
        sensors.stream()
            .filter(step::has)
            .mapToDouble(at -> step.adjustments().shifts()[term][at])
            .average()
            .orElse(0);
    return new Change(
        kind,
        term,
        effect,
        standing / history.unitEffect(term),
        sensors,
        hopStartMs(cadence.startMsOf(onsetStep)),
        gradual);
  }

  /** The whole network, or a region's sensors less those that have been silent since its onset. */
  private List<Integer> reporting(boolean[] members, long onsetStep) {
    boolean whole = IntStream.range(0, members.length).allMatch(at -> members[at]);
    return IntStream.range(0, members.length)
        .filter(
            at ->
                whole
                    || (members[at]
                        && history.steps().stream()
                            .map(step -> step.residuals())
                            .anyMatch(step -> step.step() >= onsetStep && step.counts(at))))
        .boxed()
        .toList();
  }

  /** The start of the hop that holds a time. */
  long hopStartMs(long timeMs) {
    return Math.floorDiv(timeMs, cadence.hopMs()) * cadence.hopMs();
  }
}
