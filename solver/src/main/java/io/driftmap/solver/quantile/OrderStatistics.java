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

  /** Quickselect, with Lomuto's partition, which needs no branch that the data decide. */
  private static void select(double[] values, int rank) {
    int from = 0;
    int to = values.length;
    while (to - from > 1) {
      int quarter = (to - from) / 4;
      double a = values[from + quarter];
      double b = values[(from + to) >>> 1];
      double c = values[to - 1 - quarter];
      double pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
      int below = partition(values, from, to, pivot);
      if (rank < below) {
        to = below;
      } else if (below > from) {
        from = below;
      } else {
        // The pivot is the least, so its equals are set aside.
        from = partition(values, from, to, Math.nextUp(pivot));
        if (rank < from || from == below) {
          return;
        }
      }
    }
  }

  /** Moves the values under a limit to the front of a range, and gives where they end. */
  private static int partition(double[] values, int from, int to, double limit) {
    int end = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[end];
      values[end] = value;
      end += value < limit ? 1 : 0;
    }
    return end;
  }
}
