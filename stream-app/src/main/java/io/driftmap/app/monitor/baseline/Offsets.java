package io.driftmap.app.monitor.baseline;

import java.util.Arrays;

/**
 * The reported shifts of each term's coefficient, kept apart from the regression so that its cycles
 * do not learn them. Each is a scalar Kalman filter: it enters with the variance of its estimate,
 * and the readings that follow refine it (an intervention, in West and Harrison's sense).
 */
final class Offsets {
  /** By term; all are empty until the first shift. */
  double[] values;

  double[] variances;

  /** The part of each value that belongs to an open incident; NaN where none is open. */
  double[] open;

  /** What that part has taken from the intercept, by turning about the term's centre. */
  double[] pivots;

  Offsets(int width) {
    allocate(width);
  }

  /** What the shifts add to a reading with these terms. */
  double at(double[] terms) {
    double sum = 0;
    for (int term = 0; term < values.length; term++) {
      sum += values[term] * terms[term];
    }
    return sum;
  }

  /** What their error adds to an innovation's variance, given the centred and whitened terms. */
  double variance(double[] whitened) {
    double sum = 0;
    for (int term = 0; term < values.length; term++) {
      sum += variances[term] * whitened[term] * whitened[term];
    }
    return sum;
  }

  boolean isOpen() {
    for (double part : open) {
      if (!Double.isNaN(part)) {
        return true;
      }
    }
    return false;
  }

  boolean isOpen(int term) {
    return open.length > 0 && !Double.isNaN(open[term]);
  }

  double open(int term) {
    return isOpen(term) ? open[term] : 0;
  }

  /** From now on a term's moves can be undone. */
  void begin(int term, Scaling scaling) {
    add(term, 0, 0, scaling);
    open[term] = open(term);
  }

  /** Keeps a term's moves for good, or undoes them. */
  void close(int term, boolean keep) {
    if (!isOpen(term)) {
      return;
    }
    if (!keep) {
      values[term] -= open[term];
      values[0] += pivots[term];
      variances[term] = 0;
    }
    open[term] = Double.NaN;
    pivots[term] = 0;
  }

  /** Moves a coefficient about its term's centre, and admits that the move may be off. */
  void add(int term, double change, double variance, Scaling scaling) {
    if (values.length == 0) {
      allocate(scaling.width());
    }
    values[term] += change;
    values[0] -= change * scaling.centre(term);
    variances[term] += variance;
    if (isOpen(term)) {
      open[term] += change;
      pivots[term] += change * scaling.centre(term);
    }
  }

  /** Refines the shifts by an innovation whose variance, theirs included, is {@code total}. */
  void learn(double[] whitened, double innovation, double total, Scaling scaling) {
    for (int term = 0; term < values.length; term++) {
      double gain = variances[term] * whitened[term] / total;
      add(term, gain * innovation, -gain * whitened[term] * variances[term], scaling);
    }
  }

  private void allocate(int width) {
    values = new double[width];
    variances = new double[width];
    open = new double[width];
    pivots = new double[width];
    Arrays.fill(open, Double.NaN);
  }
}
