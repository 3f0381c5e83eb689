package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.config.Alerts;
import io.driftmap.app.config.Mutes;
import io.driftmap.app.monitor.baseline.Baseline;
import io.driftmap.app.monitor.baseline.Cadence;
import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.detect.CoverageDetector;
import io.driftmap.app.monitor.detect.Detector;
import io.driftmap.app.monitor.detect.Presence;
import io.driftmap.app.monitor.incident.Outages;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.EventData;
import java.util.ArrayList;
import java.util.List;

/**
 * The presence of one network's sensors, its detector and its incidents. They run beside the
 * baseline and not after it, since a hop with readings need not give residuals.
 */
final class Coverage {
  final Presence presence;
  final Outages outages;

  /** The ticks since its first window, as far as the warm-up counts them; -1 before that. */
  int watchedTicks = -1;

  private final Detector detector;
  private final History history;

  Coverage(Baseline baseline, Alerts alerts) {
    Cadence cadence = baseline.cadence();
    long acceptAfterMs = alerts.acceptAfterMs(cadence.intervalMs());
    history = baseline.history();
    presence = new Presence(history.graph().geometry(), cadence, acceptAfterMs);
    outages = new Outages(presence, acceptAfterMs);
    detector =
        new CoverageDetector(
            presence, (double) alerts.falseAlarmEvery() * cadence.hopMs() / cadence.intervalMs());
  }

  /** Takes in a window with all of its readings, and gives the events that follow. */
  List<EventData> close(Window raw, Mutes mutes) {
    List<EventData> events = new ArrayList<>();
    if (watchedTicks < 0) {
      presence.advance(raw, mutes, () -> {});
      watchedTicks = 0;
      return events;
    }
    presence.advance(
        raw,
        mutes,
        () -> {
          watchedTicks = Math.min(watchedTicks + 1, WarmUp.FIRST_ALERT_STEPS);
          events.addAll(
              outages.step(detector.inspect(history, watchedTicks == WarmUp.FIRST_ALERT_STEPS)));
        });
    return events;
  }
}
