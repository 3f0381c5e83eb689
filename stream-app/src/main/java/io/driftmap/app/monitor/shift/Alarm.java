package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.shift.Regions.Region;

/**
 * A reason to look closer.
 *
 * @param sign the direction of the suspected shift
 * @param strength the statistic over its threshold
 */
record Alarm(int lane, int term, Region region, int horizon, double sign, double strength) {}
