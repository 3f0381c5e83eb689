package io.driftmap.app.monitor.baseline;

import io.driftmap.app.monitor.features.Calendar;
import io.driftmap.app.monitor.state.Version1;
import io.driftmap.app.monitor.window.Window;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Starts a baseline from format 1, which kept a plain regression for each sensor. The stored window
 * gives the noise, and is then learned with those regressions' expectations for responses, so that
 * they count for about as much as they had learned. The cycles start from nothing.
 */
public final class BaselineMigration {
  /** The old regressions knew no seasons, so they count for at most this many steps. */
  private static final int MOST_STEPS = 100;

  /** The noise is measured since the last shift, if the window holds this many steps of that. */
  private static final int LEAST_STEPS = 8;

  private BaselineMigration() {}

  /**
   * A baseline that will go on from the last shift that the old one accepted, or the window's
   * start.
   *
   * @param terms how many of the window's columns are the model's
   */
  public static Baseline start(
      Version1.Detection old, Window window, int terms, long hopMs, Calendar calendar) {
    Cadence cadence = new Cadence(hopMs, old.intervalMs(), old.steps());
    Baseline baseline = Baseline.blank(window, terms, cadence, calendar, 0);
    Map<String, double[]> coefficients = new HashMap<>();
    for (Version1.Station station : old.stations()) {
      Sensor sensor = baseline.sensors.known.computeIfAbsent(station.id(), id -> silent(station));
      sensor.trustedFromMs = station.health().trustedFromMs();
      Version1.Baseline learned = station.baseline();
      if (learned != null) {
        coefficients.put(station.id(), learned.coefficients());
      }
    }
    long fromMs = Math.max(window.startMs(), old.regimeStartMs());
    List<Step> since = baseline.firstSteps(window, fromMs);
    baseline.calibrate(
        since.size() < LEAST_STEPS ? baseline.firstSteps(window, window.startMs()) : since);
    List<Step> expected =
        baseline.firstSteps(window, window.startMs()).stream()
            .filter(step -> expect(step, baseline, old.units(), coefficients))
            .toList();
    int steps = expected.isEmpty() ? 0 : Math.min(MOST_STEPS, old.stepsLearned());
    for (int step = 0; step < steps; step++) {
      new Update(baseline, expected.get(step % expected.size()), true).run();
    }
    baseline.network.lastStep = Long.MIN_VALUE;
    baseline.learnedUntilMs = fromMs;
    return baseline;
  }

  private static Sensor silent(Version1.Station station) {
    Sensor sensor = new Sensor(station.id(), station.place(), station.sinceMs());
    sensor.lastSeenMs = station.lastSeenMs();
    return sensor;
  }

  /** Replaces a step's responses by the old expectations, and returns whether it has any. */
  private static boolean expect(
      Step step, Baseline baseline, Version1.Units units, Map<String, double[]> coefficients) {
    Scaling scaling = baseline.scaling;
    boolean any = false;
    for (int at = 0; at < step.terms.length; at++) {
      double[] own = coefficients.get(baseline.sensors.graph().id(at));
      if (own == null || !step.has(at)) {
        step.drop(at);
        continue;
      }
      double expected = own[0];
      for (int term = 1; term < own.length; term++) {
        double value = scaling.origins[term] + scaling.units[term] * step.terms[at][term];
        expected += own[term] * (value - units.origin()[term]) / units.unit()[term];
      }
      step.responses[at] = scaling.standard(0, units.origin()[0] + units.unit()[0] * expected);
      any = true;
    }
    return any;
  }
}
