package io.driftmap.app.monitor.pipeline.detection;

import io.driftmap.app.monitor.incident.Incidents;
import io.driftmap.app.monitor.response.change.ChangeList;
import io.driftmap.app.monitor.response.fault.Faults;
import io.driftmap.app.monitor.response.network.RosterState;
import io.driftmap.app.monitor.response.reference.ReferenceState;
import io.driftmap.app.monitor.response.scan.History;
import io.driftmap.app.monitor.response.scan.Scan;
import io.driftmap.app.monitor.state.Component;
import io.driftmap.app.monitor.state.CoverageState;
import io.driftmap.app.monitor.state.legacy.Version1;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a {@link Detection}.
 *
 * @param watched the intervals with readings since the first full window
 * @param learned null until a window has had a step
 * @param inherited format 1's state, until then
 */
public record DetectionState(
    int watched, @Nullable Learned learned, Version1.@Nullable Detection inherited) {
  /** Raise the version with any change to a class that this holds. */
  public static final Component.Kind<DetectionState> KIND =
      new Component.Kind<>(DetectionState.class, 6);

  /**
   * From this version on it has these records. That one's calibrations held other numbers. Up to 3,
   * changes had no verdicts, and the defaults are right for them. Up to 4, calibrations had no
   * classes for regions of over 1,458 sensors.
   */
  static final int SAME_RECORDS_FROM = 2;

  /** Before this version, a large network's sensors were numbered by id. */
  static final int BY_PLACE_FROM = 6;

  /**
   * Each stage's own state. The coverage is in format 2 alone, and has a component of its own
   * since.
   */
  record Learned(
      RosterState roster,
      ReferenceState reference,
      Faults.State faults,
      History.State history,
      Scan.State scan,
      ChangeList changes,
      Incidents.State incidents,
      Detector.Counts counts,
      @Nullable CoverageState coverage) {}

  /** Format 1's state, to be rebuilt with the window of the next hop. */
  public static DetectionState inheriting(Version1.Detection old) {
    return new DetectionState(old.intervals(), null, old);
  }
}
