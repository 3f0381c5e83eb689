package io.driftmap.app.monitor.shift;

/**
 * The exponential averages over which evidence is gathered, and their variances for independent
 * scores. The slowest is never tested: the others' spread about it shows how persistent the
 * network's noise is, without mistaking a lasting shift for noise.
 */
final class Horizons {
  /** How many are tested. */
  static final int TESTED = 3;

  private static final double[] KEPT = {1 - 1 / 3.0, 1 - 1 / 10.0, 1 - 1 / 32.0, 1 - 1 / 100.0};

  private final double[] deviations = new double[TESTED];
  private final double[] slowShares = new double[TESTED];
  private final double[] gapVariances = new double[TESTED];

  /** The horizons of sums that have run for this many beats. */
  Horizons(int age) {
    double slow = KEPT[TESTED];
    for (int horizon = 0; horizon < TESTED; horizon++) {
      double fast = KEPT[horizon];
      double share = geometric(fast, age) / geometric(slow, age);
      deviations[horizon] = Math.sqrt(geometric(fast * fast, age));
      slowShares[horizon] = share;
      gapVariances[horizon] =
          geometric(fast * fast, age)
              - 2 * share * geometric(fast * slow, age)
              + share * share * geometric(slow * slow, age);
    }
  }

  /** The share of a sum that is kept from one beat to the next. */
  static double kept(int horizon) {
    return KEPT[horizon];
  }

  /** The standard deviation of a sum. */
  double deviation(int horizon) {
    return deviations[horizon];
  }

  /** The squared gap between a sum and the slowest, in its own variance; NaN while they agree. */
  double gap(int horizon, double sum, double slowest) {
    double gap = sum - slowShares[horizon] * slowest;
    double whole = deviations[horizon] * deviations[horizon];
    return gapVariances[horizon] > 0.03 * whole ? gap * gap / gapVariances[horizon] : Double.NaN;
  }

  private static double geometric(double ratio, int count) {
    return (1 - StrictMath.pow(ratio, count)) / (1 - ratio);
  }
}
