package io.driftmap.app.monitor.scan;

import io.driftmap.app.config.Tuning;

/**
 * The law of one channel's statistics z = U / √I in this network, for each class of extent and of
 * duration. Whitening leaves some long memory and heavy tails, so z is taken as normal with a
 * log-normal variance, whose mean is E z² and whose logarithm has the variance
 *
 * <pre>ω² = 4 ln(2 E z² / (π (E |z|)²)),</pre>
 *
 * which is 0 for a normal law. A long duration has few independent values, so it starts from the
 * law of the next shorter one, and the error of its variance adds to ω², as in Student's t. New
 * values wait before they count, so that a change cannot raise its own bar.
 */
final class Calibration {
  /** The whole network, single sensors, and regions whose sizes differ threefold. */
  static final int EXTENTS = 8;

  /** In variances: a square counts as at most this. */
  static final double MAX_SQUARE = 16;

  /** However calm a class has been, it is given this much of the model's variance. */
  private static final double MIN_VARIANCE = 0.75;

  private static final int WAIT_STEPS = 16;

  /** The standard error of ω² from one normal value, and the weight of the shorter durations'. */
  private static final double MIXING_ERROR = 2.1;

  private static final double MIXING_PRIOR_VALUES = 300;

  /**
   * A variance from n values has a log variance of 2 / n, of which neighbouring classes share some.
   */
  private static final double SAMPLING = 1.5;

  /** The moments of a class: Σ weight, Σ z², Σ |z|, and the number of independent values. */
  private static final int MOMENTS = 4;

  private static final int NEWEST = 0;
  private static final int WAITING = 1;
  private static final int SETTLED = 2;

  /** By age, and then by extent, duration and moment. */
  final double[][] sums;

  private final Tuning tuning;
  private final int durations;
  private final double[] variances;
  private final double[] mixings;

  Calibration(int durations, Tuning tuning) {
    this.durations = durations;
    this.tuning = tuning;
    sums = new double[SETTLED + 1][EXTENTS * durations * MOMENTS];
    variances = new double[EXTENTS * durations];
    mixings = new double[EXTENTS * durations];
    estimate();
  }

  /** The class of a region of this size: 0 for the whole network, and 1 for one sensor. */
  static int extent(int size, int sensors) {
    int extent = 1;
    for (int least = 2; size >= least && extent < EXTENTS - 1; least *= 3) {
      extent++;
    }
    return size == sensors ? 0 : extent;
  }

  double variance(int extent, int duration) {
    return variances[extent * durations + duration];
  }

  /** −ln P(z² > square), by Laplace's method: the likeliest log variance is Lambert's W. */
  double surprise(double square, int extent, int duration) {
    double mixing = mixings[extent * durations + duration];
    double scaled = square / variance(extent, duration) * StrictMath.exp(mixing / 2);
    // Winitzki's (2003) approximation of W.
    double log = StrictMath.log1p(mixing * scaled / 2);
    double w = log * (1 - StrictMath.log1p(log) / (2 + log));
    return (w + w * w / 2) / mixing + StrictMath.log1p(Math.PI * w / mixing) / 2;
  }

  /** Adds the means of z² and |z| over a class's tests, which amount to so many values. */
  void add(int extent, int duration, double weight, double values, double square, double size) {
    int at = MOMENTS * (extent * durations + duration);
    sums[NEWEST][at] += weight;
    sums[NEWEST][at + 1] += weight * square;
    sums[NEWEST][at + 2] += weight * size;
    sums[NEWEST][at + 3] += weight * values;
  }

  /** Ends the step of this count. A young network's values wait less, since it has no others. */
  void endStep(long steps) {
    long shortest = Math.min(WAIT_STEPS, 4L << Math.min(2, steps / 32));
    if (steps % shortest != 0) {
      return;
    }
    for (int duration = 0; duration < durations; duration++) {
      long length = 1L << (duration / 2);
      long wait = Math.max(shortest, length / 2);
      double kept = 1 - wait / Math.max(tuning.calibrationSteps(), 32.0 * length);
      for (int extent = 0; extent < EXTENTS && steps % wait == 0; extent++) {
        for (int at = MOMENTS * (extent * durations + duration), end = at + MOMENTS;
            at < end;
            at++) {
          sums[SETTLED][at] = kept * sums[SETTLED][at] + sums[WAITING][at];
          sums[WAITING][at] = sums[NEWEST][at];
          sums[NEWEST][at] = 0;
        }
      }
    }
    estimate();
  }

  void estimate() {
    double[] moments = sums[SETTLED];
    for (int extent = 0; extent < EXTENTS; extent++) {
      double shorter = 1;
      double growth = 1;
      double mixing = 0.1;
      boolean first = true;
      for (int index = extent * durations; index < (extent + 1) * durations; index++) {
        int at = MOMENTS * index;
        double values = moments[at + 3];
        double square = values > 0 ? moments[at + 1] / moments[at] : 0;
        double size = values > 0 ? moments[at + 2] / moments[at] : 0;
        double weight = tuning.priorValues() / (first ? 6 : 1);
        double variance = (values * square + weight * shorter * growth) / (values + weight);
        variance =
            Math.max(variance, first ? MIN_VARIANCE : Math.max(MIN_VARIANCE, 0.95 * shorter));
        double own = size > 0 ? 4 * StrictMath.log(2 / Math.PI * square / (size * size)) : 0;
        weight = MIXING_PRIOR_VALUES / (first ? 10 : 1);
        mixing = (values * own + weight * mixing) / (values + weight);
        // Only the excess beyond its own standard error counts.
        double excess = mixing - MIXING_ERROR / Math.sqrt(values + MIXING_PRIOR_VALUES);
        variances[index] = variance;
        mixings[index] =
            Math.max(0, Math.min(tuning.maxMixing(), excess))
                + SAMPLING / (values + 2 * tuning.priorValues());
        // A variance that grows with the duration is expected to go on, at half the pace.
        growth = first ? 1 : Math.sqrt(Math.max(1, Math.min(Math.sqrt(2), variance / shorter)));
        shorter = variance;
        first &= values == 0;
      }
    }
  }
}
