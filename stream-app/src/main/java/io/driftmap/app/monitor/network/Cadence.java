package io.driftmap.app.monitor.network;

import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * How time is cut into steps, so that a sensor has about one reading in each.
 *
 * @param intervalMs one hop, or the whole number of hops between a slow sensor's readings
 * @param steps in an interval
 */
public record Cadence(long hopMs, long intervalMs, int steps) {
  private static final int MAX_STEPS = 12;

  /** The cadence that suits the usual time between a sensor's readings in this window. */
  public static Cadence of(Window window, long hopMs) {
    Map<String, Long> last = new HashMap<>();
    double[] gaps = new double[window.size()];
    int count = 0;
    for (int row = 0; row < window.size(); row++) {
      Long previousMs = last.put(window.sensor(row), window.timeMs(row));
      if (previousMs != null) {
        gaps[count++] = (double) (window.timeMs(row) - previousMs);
      }
    }
    double gap = count == 0 ? (double) hopMs : OrderStatistics.median(Arrays.copyOf(gaps, count));
    long hops =
        Math.min(Math.round(gap / (double) hopMs), (window.endMs() - window.startMs()) / hopMs);
    long steps = Math.min(MAX_STEPS, Math.round((double) hopMs / Math.max(1, gap)));
    return new Cadence(hopMs, hopMs * Math.max(1, hops), (int) Math.max(1, steps));
  }

  public double stepMs() {
    return (double) intervalMs / steps;
  }

  /** The number of the step that holds this time. */
  public long stepAt(long timeMs) {
    return Math.floorDiv(timeMs, intervalMs) * steps
        + Math.floorMod(timeMs, intervalMs) * steps / intervalMs;
  }

  /** The first millisecond of a step. */
  public long startMsOf(long step) {
    return Math.floorDiv(step, steps) * intervalMs
        + (Math.floorMod(step, steps) * intervalMs + steps - 1) / steps;
  }

  /** The start of the interval that holds this time. */
  public long floorMs(long timeMs) {
    return Math.floorDiv(timeMs, intervalMs) * intervalMs;
  }
}
