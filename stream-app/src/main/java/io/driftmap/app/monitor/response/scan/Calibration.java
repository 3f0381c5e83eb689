package io.driftmap.app.monitor.response.scan;

import static io.driftmap.app.monitor.state.StoredArrays.fill;

import io.driftmap.app.config.Tuning;
import java.util.Arrays;

/**
 * The law of one channel's statistics z = U / √I in this network, for each class of extent and of
 * duration. Whitening leaves some long memory and heavy tails, so z is taken as normal with a
 * log-normal variance, whose mean is E z² and whose logarithm has the variance
 *
 * <pre>ω² = 4 ln(2 E z² / (π (E |z|)²)),</pre>
 *
 * which is 0 for a normal law. A long duration has few independent values, so it starts from the
 * law of the next shorter one, and the error of its variance adds to ω², as in Student's t.
 *
 * <p>A test is judged by the law as it was known before its onset. Otherwise a change that builds
 * slowly would raise its own bar as fast as it grows.
 */
final class Calibration {
  /**
   * The classes of extent are the whole network, single sensors, and regions whose sizes differ
   * threefold. Every network has so many, and a large one gains more.
   */
  private static final int MIN_EXTENTS = 8;

  /** In variances: a square counts as at most this. */
  static final double MAX_SQUARE = 16;

  /** However calm a class has been, it is given this much of the model's variance. */
  private static final double MIN_VARIANCE = 0.75;

  /** The standard error of ω² from one normal value, and the weight of the shorter durations'. */
  private static final double MIXING_ERROR = 2.1;

  private static final double MIXING_PRIOR_VALUES = 300;

  /**
   * A variance from n values has a log variance of 2 / n, of which neighbouring classes share some.
   */
  private static final double SAMPLING = 1.5;

  /** The moments of a class: Σ weight, Σ z², Σ |z|, and the number of independent values. */
  private static final int MOMENTS = 4;

  /** A class keeps so many estimates of its law, which span its duration. */
  private static final int AGES = 4;

  private static final int MIN_PERIOD = 4;

  /** Until this step, tests are judged by the prior alone. */
  static final int FIRST_LAW_STEPS = AGES * MIN_PERIOD;

  private final Tuning tuning;
  private final int durations;

  /** By extent, duration and moment. */
  private double[] moments;

  /** By extent, duration and age, the oldest first. */
  private double[] variances;

  private double[] mixings;

  Calibration(int durations, Tuning tuning) {
    this.durations = durations;
    this.tuning = tuning;
    moments = new double[MIN_EXTENTS * durations * MOMENTS];
    variances = new double[MIN_EXTENTS * durations * AGES];
    mixings = new double[variances.length];
    renewAll();
  }

  /** The class of a region of this size: 0 for the whole network, and 1 for one sensor. */
  static int extent(int size, int sensors) {
    int extent = 1;
    for (long least = 2; size >= least; least *= 3) {
      extent++;
    }
    return size == sensors ? 0 : extent;
  }

  double[][] state() {
    return new double[][] {moments, variances, mixings};
  }

  /** Takes over a state. One that has only moments gets its laws from them. */
  void restore(double[][] state) {
    cover(state[0].length / durations / MOMENTS);
    fill(moments, state[0]);
    if (state.length == 1) {
      renewAll();
    } else {
      fill(variances, state[1]);
      fill(mixings, state[2]);
    }
  }

  /** Makes room for so many classes of extent. A new one starts from the law of the largest. */
  void cover(int extents) {
    while (extents() < extents) {
      moments = Arrays.copyOf(moments, moments.length + durations * MOMENTS);
      variances = repeatLargest(variances);
      mixings = repeatLargest(mixings);
    }
  }

  double variance(int extent, int duration) {
    return variances[oldest(extent, duration)];
  }

  /** −ln P(z² > square), by Laplace's method: the likeliest log variance is Lambert's W. */
  double surprise(double square, int extent, int duration) {
    double mixing = mixings[oldest(extent, duration)];
    double scaled = square / variance(extent, duration) * StrictMath.exp(mixing / 2);
    // Winitzki's (2003) approximation of W.
    double log = StrictMath.log1p(mixing * scaled / 2);
    double w = log * (1 - StrictMath.log1p(log) / (2 + log));
    return (w + w * w / 2) / mixing + StrictMath.log1p(Math.PI * w / mixing) / 2;
  }

  /** Adds the means of z² and |z| over a class's tests, which amount to so many values. */
  void add(int extent, int duration, double weight, double values, double square, double size) {
    int at = MOMENTS * (extent * durations + duration);
    double kept = 1 - weight / Math.max(tuning.calibrationSteps(), 32.0 * length(duration));
    moments[at] = kept * moments[at] + weight;
    moments[at + 1] = kept * moments[at + 1] + weight * square;
    moments[at + 2] = kept * moments[at + 2] + weight * size;
    moments[at + 3] = kept * moments[at + 3] + weight * values;
  }

  /** Ends the step of this count, and renews the estimates that are due. */
  void endStep(long steps) {
    double smaller = 1;
    for (int extent = 0; extent < extents() && steps % MIN_PERIOD == 0; extent++) {
      // A large region shares at least the weather that a smaller one does.
      double shorter = extent < MIN_EXTENTS ? 1 : smaller;
      double growth = 1;
      double mixing = 0.1;
      boolean first = true;
      for (int duration = 0; duration < durations; duration++) {
        int at = MOMENTS * (extent * durations + duration);
        double values = moments[at + 3];
        double square = values > 0 ? moments[at + 1] / moments[at] : 0;
        double size = values > 0 ? moments[at + 2] / moments[at] : 0;
        double weight = tuning.priorValues() / (first ? 6 : 1);
        double variance = (values * square + weight * shorter * growth) / (values + weight);
        variance = Math.max(variance, Math.max(MIN_VARIANCE, first ? 0 : 0.95 * shorter));
        double own = size > 0 ? 4 * StrictMath.log(2 / Math.PI * square / (size * size)) : 0;
        weight = MIXING_PRIOR_VALUES / (first ? 10 : 1);
        mixing = (values * own + weight * mixing) / (values + weight);
        // Only the excess beyond its own standard error counts.
        double excess = mixing - MIXING_ERROR / Math.sqrt(values + MIXING_PRIOR_VALUES);
        if (steps % period(duration, steps) == 0) {
          int oldest = oldest(extent, duration);
          push(variances, oldest, variance);
          push(
              mixings,
              oldest,
              Math.max(0, Math.min(tuning.maxMixing(), excess))
                  + SAMPLING / (values + 2 * tuning.priorValues()));
        }
        // A variance that grows with the duration is expected to go on, at half the pace.
        growth = first ? 1 : Math.sqrt(Math.max(1, Math.min(Math.sqrt(2), variance / shorter)));
        shorter = variance;
        smaller = first ? variance : smaller;
        first &= values == 0;
      }
    }
  }

  private int extents() {
    return moments.length / durations / MOMENTS;
  }

  private int oldest(int extent, int duration) {
    return AGES * (Math.min(extent, extents() - 1) * durations + duration);
  }

  private double[] repeatLargest(double[] laws) {
    double[] more = Arrays.copyOf(laws, laws.length + durations * AGES);
    System.arraycopy(laws, laws.length - durations * AGES, more, laws.length, durations * AGES);
    return more;
  }

  private void renewAll() {
    for (int age = 0; age < AGES; age++) {
      endStep(0);
    }
  }

  /** A young network cannot spare many steps, so its laws are at most half its age old. */
  private static long period(int duration, long steps) {
    long wanted = (long) (length(duration) / (AGES - 1));
    long most = Long.highestOneBit(steps / (2 * AGES));
    return MIN_PERIOD * Math.max(1, (Math.min(wanted, most) + MIN_PERIOD - 1) / MIN_PERIOD);
  }

  /** The longest of a class's durations. */
  private static double length(int duration) {
    return (1L << (duration / 2)) * (duration % 2 == 0 ? Math.sqrt(2) : 2);
  }

  private static void push(double[] values, int oldest, double newest) {
    System.arraycopy(values, oldest + 1, values, oldest, AGES - 1);
    values[oldest + AGES - 1] = newest;
  }
}
