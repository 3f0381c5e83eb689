package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Decides whether a network's readings have filled its window. */
final class FullWindow {
  /**
   * The first interval must hold at least this fraction of its share, so a stray does not count.
   */
  private static final int LEAST_SHARE_DIVISOR = 8;

  private FullWindow() {}

  /** Whether the readings of a window that has some reach back to its first interval. */
  static boolean isFull(Window window, long hopMs) {
    long intervalMs = intervalMs(window, hopMs);
    long intervals = (window.endMs() - window.startMs()) / intervalMs;
    int row = (int) (window.size() / (LEAST_SHARE_DIVISOR * intervals));
    return window.timeMs(row) < window.startMs() + intervalMs;
  }

  /** The median time between a sensor's readings, in whole hops from one up to the window's. */
  private static long intervalMs(Window window, long hopMs) {
    Map<String, Long> last = new HashMap<>();
    double[] gapsMs = new double[window.size()];
    int count = 0;
    for (int row = 0; row < window.size(); row++) {
      Long previousMs = last.put(window.sensor(row), window.timeMs(row));
      if (previousMs != null) {
        gapsMs[count++] = (double) (window.timeMs(row) - previousMs);
      }
    }
    long hops =
        count == 0
            ? 1
            : Math.round(OrderStatistics.median(Arrays.copyOf(gapsMs, count)) / (double) hopMs);
    return hopMs * Math.max(1, Math.min(hops, (window.endMs() - window.startMs()) / hopMs));
  }
}
