package io.driftmap.app.monitor.shift;

import java.util.List;

/**
 * What the user wants to be told.
 *
 * @param falseAlarmEvery the fewest hops, on average, between false alerts in one network
 * @param minEffect the least change worth telling, in residual scales per deviation of the term
 */
public record Sensitivity(List<Double> quantiles, double falseAlarmEvery, double minEffect) {

  /**
   * The share of the false alerts that shifts may have, and that scope may. The rest is for each
   * false alert's undoing, which is told too.
   */
  public static final double SHARE = 0.25;

  /** The value that a standard normal exceeds once in this many draws, by Mills's ratio. */
  public static double normalThreshold(double draws) {
    double log = StrictMath.log(Math.max(draws, 100));
    return Math.sqrt(2 * log - StrictMath.log(4 * Math.PI * log));
  }
}
