package io.driftmap.app.monitor.coverage;

import io.driftmap.app.config.Alerts;
import io.driftmap.app.config.Mutes;
import io.driftmap.app.monitor.network.Cadence;
import io.driftmap.app.monitor.state.CoverageState;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.EventData;
import io.driftmap.solver.graph.Geometry;
import java.util.ArrayList;
import java.util.List;

/** One network's check for silence, from its first full window on. Mutes are that network's own. */
public final class Coverage {
  /** Alerts begin this many ticks after the first window. */
  private static final int WARM_UP_TICKS = 20;

  /** An event with its time, which may be that of a hop without readings, and so never closed. */
  public record Dated(long timeMs, EventData data) {}

  final Presence presence;
  final Outages outages;
  final Blackout blackout;

  /** The ticks since its first window, as far as the warm-up counts them; -1 before that. */
  int watchedTicks = -1;

  private final CoverageDetector detector;

  public Coverage(Geometry geometry, Cadence cadence, Alerts alerts) {
    long acceptAfterMs = alerts.acceptAfterMs(cadence.intervalMs());
    double falseAlarmTicks =
        (double) alerts.falseAlarmEvery() * cadence.hopMs() / cadence.intervalMs();
    presence = new Presence(geometry, cadence, acceptAfterMs);
    outages = new Outages(presence, acceptAfterMs);
    blackout = new Blackout(presence, falseAlarmTicks);
    detector = new CoverageDetector(presence, falseAlarmTicks);
  }

  /** Carries on from a stored state. */
  public static Coverage restore(
      Geometry geometry, Cadence cadence, Alerts alerts, CoverageState state) {
    Coverage coverage = new Coverage(geometry, cadence, alerts);
    CoverageMapper.restore(coverage, state);
    return coverage;
  }

  public CoverageState state() {
    return CoverageMapper.toState(this);
  }

  /** Takes in a window with all of its readings, and gives the events about some of its sensors. */
  public List<EventData> close(Window raw, Mutes mutes) {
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
          watchedTicks = Math.min(watchedTicks + 1, WARM_UP_TICKS);
          events.addAll(outages.step(isWarm() ? detector.inspect() : List.of()));
        });
    return events;
  }

  /**
   * Gives the events about the silence of the whole network. It takes every window, an empty one
   * too, before {@link #close} does.
   *
   * @param unbroken false if windows with readings were passed over, so that a gap proves nothing
   */
  public List<Dated> listen(Window raw, Mutes mutes, boolean unbroken) {
    return blackout.listen(raw, mutes, isWarm(), unbroken);
  }

  /**
   * The events that {@link #listen} would give later, if no reading comes from before this time.
   */
  public List<Dated> silentUntil(long timeMs, Mutes mutes) {
    return isWarm() ? blackout.silentUntil(timeMs, mutes) : List.of();
  }

  /** Forgets the sensors that are silent now, so that their silence is never reported. */
  public void forgetSilent() {
    presence.forgetSilent();
  }

  private boolean isWarm() {
    return watchedTicks >= WARM_UP_TICKS;
  }
}
