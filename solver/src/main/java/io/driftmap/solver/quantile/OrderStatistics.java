package io.driftmap.solver.quantile;

/** Quantiles and robust scales in linear time. No method changes its argument. */
public final class OrderStatistics {
  /** Turns a median absolute deviation into a standard deviation, for normal data. */
  public static final double MAD_TO_SD = 1.482602218505602;

  private OrderStatistics() {}

  /** The sample quantile, interpolated between order statistics; 0 for no values. */
  public static double quantile(double[] values, double level) {
    if (values.length == 0) {
      return 0;
    }
    double[] work = values.clone();
    double position = level * (work.length - 1);
    int rank = (int) position;
    select(work, rank);
    if (position == rank) {
      return work[rank];
    }
    double next = work[rank + 1];
    for (int i = rank + 2; i < work.length; i++) {
      next = work[i] < next ? work[i] : next;
    }
    return work[rank] + (position - rank) * (next - work[rank]);
  }

  /** The sample median. */
  public static double median(double[] values) {
    return quantile(values, 0.5);
  }

  /** The median absolute deviation from a centre, scaled to estimate a standard deviation. */
  public static double mad(double[] values, double centre) {
    double[] deviations = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      deviations[i] = Math.abs(values[i] - centre);
    }
    return MAD_TO_SD * median(deviations);
  }

  /**
   * At most {@code count} of the values, spread by the golden ratio so that no period in the data
   * can align with the sample.
   */
  public static double[] thin(double[] values, int count) {
    if (values.length <= count) {
      return values;
    }
    double[] sample = new double[count];
    for (int i = 0; i < count; i++) {
      sample[i] = values[(int) ((Integer.toUnsignedLong(i * 0x9E3779B9) * values.length) >>> 32)];
    }
    return sample;
  }

  private static void select(double[] values, int rank) {
    int first = 0;
    int last = values.length - 1;
    while (first < last) {
      double pivot = values[rank];
      int i = first;
      int j = last;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (pivot < values[j]) {
          j--;
        }
        if (i <= j) {
          double held = values[i];
          values[i++] = values[j];
          values[j--] = held;
        }
      }
      first = j < rank ? i : first;
      last = rank < i ? j : last;
    }
  }
}
