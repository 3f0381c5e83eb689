package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.baseline.Baseline;
import io.driftmap.app.monitor.baseline.BaselineMapper;
import io.driftmap.app.monitor.baseline.CellsMapper;
import io.driftmap.app.monitor.coverage.Coverage;
import io.driftmap.app.monitor.detect.DetectorsMapper;
import io.driftmap.app.monitor.features.Calendar;
import io.driftmap.app.monitor.features.Encoder;
import io.driftmap.app.monitor.incident.IncidentMapper;
import io.driftmap.app.monitor.pipeline.Detection.Parts;
import io.driftmap.app.monitor.state.DetectionState;
import io.driftmap.app.monitor.state.DetectionState.Learned;
import io.driftmap.app.monitor.state.Version1;
import java.util.Objects;

/** Maps a {@link Detection} to its stored state and back. */
final class DetectionMapper {
  private DetectionMapper() {}

  static DetectionState toState(Detection detection) {
    Parts parts = detection.parts;
    Learned learned =
        parts == null
            ? null
            : new Learned(
                BaselineMapper.toState(parts.baseline()),
                CellsMapper.toState(parts.baseline()),
                DetectorsMapper.toState(parts.detectors()),
                IncidentMapper.toState(parts.incidents()),
                parts.coverage().state());
    return new DetectionState(
        detection.watchedIntervals, detection.scoredSteps, learned, detection.inherited);
  }

  /** Format 1's state, to be rebuilt with the window of the next hop. */
  static DetectionState fromVersion1(Version1.Detection old) {
    return new DetectionState(
        old.intervals(), Math.min(old.intervalsScored(), Detection.LEAST_SCORED_STEPS), null, old);
  }

  static Detection toDetection(Config config, Encoder encoder, DetectionState state) {
    Detection detection = new Detection(config, encoder);
    detection.watchedIntervals = state.watched();
    detection.scoredSteps = state.scored();
    Learned learned = state.learned();
    if (learned == null) {
      detection.inherit(Objects.requireNonNull(state.inherited()));
      return detection;
    }
    Baseline baseline =
        BaselineMapper.toBaseline(
            learned.baseline(),
            config.window().hop().toMillis(),
            Calendar.of(config),
            encoder.response().forward(0));
    Parts parts =
        detection.build(
            baseline,
            Coverage.restore(
                baseline.history().graph().geometry(),
                baseline.cadence(),
                config.alerts(),
                learned.coverage()));
    CellsMapper.restore(parts.baseline(), learned.cells());
    DetectorsMapper.restore(parts.detectors(), learned.detectors());
    IncidentMapper.restore(parts.incidents(), learned.incidents());
    return detection;
  }
}
