package io.driftmap.solver.regression;

import io.driftmap.solver.field.Readings;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Consecutive stretches of time, within which errors may be correlated in any way. Readings with
 * few times have none, and are taken as independent.
 */
public final class Periods {
  private static final int FEWEST_TIMES = 8;
  private static final int USUAL_COUNT = 12;

  private final int[] period;
  private final int count;
  private final double critical;

  public Periods(Readings readings) {
    period = new int[readings.size()];
    int step = 0;
    for (int i = 1; i < period.length; i++) {
      step += readings.time(i) == readings.time(i - 1) ? 0 : 1;
      period[i] = step;
    }
    int times = step + 1;
    count =
        times < FEWEST_TIMES ? 0 : Math.min(times, Math.max(USUAL_COUNT, (int) Math.sqrt(times)));
    for (int i = 0; i < period.length; i++) {
      period[i] = (int) ((long) period[i] * count / times);
    }
    critical =
        TDistribution.of(count == 0 ? Math.max(1, period.length - 1) : count - 1)
            .inverseCumulativeProbability(0.975);
  }

  /** How many periods there are; 0 for independent readings. */
  public int count() {
    return count;
  }

  public int of(int row) {
    return period[row];
  }

  /** A value with its 95% interval. */
  public Estimate estimate(double value, double error) {
    return new Estimate(value, error, value - critical * error, value + critical * error);
  }
}
