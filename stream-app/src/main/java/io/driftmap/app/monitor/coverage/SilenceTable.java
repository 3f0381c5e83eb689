package io.driftmap.app.monitor.coverage;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * A life table of a network's recent silences: of the sensors whose reading was due at a tick, how
 * many went on to miss 2, 3, 4, 6 and more. A sensor that never returns counts at every length, so
 * the table holds a fleet's churn as well as its gaps.
 */
final class SilenceTable {
  /** In missed readings. */
  private static final int[] LENGTHS = {2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256};

  static final int MAX_MISSED = LENGTHS[LENGTHS.length - 1];

  private static final int MEMORY_TICKS = 500;

  /** A kind of silence is ordinary once it has come this often, if it also comes at some rate. */
  static final int ORDINARY_TIMES = 3;

  /** A rate is taken this many standard errors above its estimate. */
  private static final double RATE_ERRORS = 1.5;

  final TreeMap<Long, int[]> counts = new TreeMap<>();

  /** Counts a sensor that has just missed its latest reading. */
  void add(long dueTick, long missed) {
    int column = Arrays.binarySearch(LENGTHS, (int) Math.min(missed, Integer.MAX_VALUE));
    if (column >= 0) {
      counts.computeIfAbsent(dueTick, unused -> new int[LENGTHS.length])[column]++;
    }
  }

  void expire(long tick) {
    while (!counts.isEmpty() && counts.firstKey() < tick - MEMORY_TICKS) {
      counts.pollFirstEntry();
    }
  }

  /**
   * At most how many sensors a tick begin a silence this long, but for those due about this tick.
   */
  double rate(long missed, long dueTick, long tick) {
    int column = column(missed);
    double sensors = 1;
    for (Map.Entry<Long, int[]> row : counts.entrySet()) {
      sensors += Math.abs(row.getKey() - dueTick) > 1 ? row.getValue()[column] : 0;
    }
    return (sensors + RATE_ERRORS * Math.sqrt(sensors)) / exposureTicks(column, tick);
  }

  /** Whether this many sensors miss this many readings together once in so many other ticks. */
  boolean isOrdinary(int sensors, long missed, long dueTick, long tick, double everyTicks) {
    int column = column(missed);
    double needed = Math.max(ORDINARY_TIMES, exposureTicks(column, tick) / everyTicks);
    int times = 0;
    for (Map.Entry<Long, int[]> row : counts.entrySet()) {
      int own = row.getValue()[column];
      if (own > 0 && Math.abs(row.getKey() - dueTick) > 1) {
        int[] before = counts.get(row.getKey() - 1);
        times += own + (before == null ? 0 : before[column]) >= sensors ? 1 : 0;
        if (times >= needed) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * At how many other ticks a silence began that lasted at least so many readings, and ended before
   * it had lasted so many.
   */
  int healed(long minMissed, long maxMissed, long dueTick, long tick) {
    int from = column(minMissed);
    int to = column(maxMissed);
    return counts.headMap(tick - LENGTHS[to]).entrySet().stream()
        .filter(row -> Math.abs(row.getKey() - dueTick) > 1)
        .mapToInt(row -> row.getValue()[from] > row.getValue()[to] ? 1 : 0)
        .sum();
  }

  /** The ticks whose silences have had the time to reach a length. */
  private static double exposureTicks(int column, long tick) {
    return (double)
        Math.max(1, Math.min(tick - Heartbeat.MIN_SPACINGS, MEMORY_TICKS) - LENGTHS[column]);
  }

  /** Of the greatest length that is no more than this. */
  private static int column(long missed) {
    int found = Arrays.binarySearch(LENGTHS, (int) Math.min(missed, MAX_MISSED));
    return found >= 0 ? found : Math.max(0, -found - 2);
  }
}
