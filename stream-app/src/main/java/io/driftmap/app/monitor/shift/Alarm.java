package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.shift.Regions.Region;

/**
 * A reason to look closer.
 *
 * @param sign the direction of the suspected shift
 * @param strength the statistic over its threshold
 */
record Alarm(int lane, int term, Region region, int horizon, double sign, double strength) {
  /**
   * From this strength an alarm is looked into. A disc that fits a shift badly shows only part of
   * it, so the region that is then found may still make the case by its own likelihood.
   */
  static final double HINT = 0.65;
}
