package io.driftmap.app.monitor.panel;

import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * How time is cut so that a sensor has about one reading in a step. Evidence is weighed once a
 * beat, which is one hop unless the sensors report less often than that.
 *
 * @param beat in milliseconds, a whole number of hops
 * @param steps in a beat
 */
public record Cadence(long hop, long beat, int steps) {
  private static final int MOST_STEPS = 12;

  /** The cadence that suits the usual time between a sensor's readings in this window. */
  public static Cadence of(Window window, long hop) {
    Map<String, Long> last = new HashMap<>();
    double[] gaps = new double[window.size()];
    int count = 0;
    for (int row = 0; row < window.size(); row++) {
      Long previous = last.put(window.sensor(row), window.time(row));
      if (previous != null) {
        gaps[count++] = (double) (window.time(row) - previous);
      }
    }
    double gap = count == 0 ? (double) hop : OrderStatistics.median(Arrays.copyOf(gaps, count));
    long hops = Math.min(Math.round(gap / (double) hop), (window.end() - window.start()) / hop);
    long steps = Math.min(MOST_STEPS, Math.round((double) hop / Math.max(1, gap)));
    return new Cadence(hop, hop * Math.max(1, hops), (int) Math.max(1, steps));
  }

  /** The number of the step that holds this time. */
  long stepAt(long time) {
    return Math.floorDiv(time, beat) * steps + Math.floorMod(time, beat) * steps / beat;
  }

  /** The first millisecond of a step. */
  public long startOf(long step) {
    return Math.floorDiv(step, steps) * beat
        + (Math.floorMod(step, steps) * beat + steps - 1) / steps;
  }

  /** The start of the beat that holds this time. */
  public long floor(long time) {
    return Math.floorDiv(time, beat) * beat;
  }
}
