package io.driftmap.app.monitor.response.change;

import java.util.Arrays;

/**
 * Readings for the quantile regression of a residual r on one term x, min Σ ρ_τ(r − β x). Its exact
 * solution is a quantile of the ratios r / x, weighted by |x|.
 */
public final class Rows {
  private double[] ratios = new double[16];
  private double[] weights = new double[16];
  private int size;
  private double information;

  /** The weights of the positive terms, and of the negative. */
  private double positive;

  private double negative;

  /** A residual of NaN, or a term of 0, says nothing. */
  public void add(double residual, double term) {
    if (Double.isNaN(residual) || term == 0) {
      return;
    }
    if (size == ratios.length) {
      ratios = Arrays.copyOf(ratios, 2 * size);
      weights = Arrays.copyOf(weights, 2 * size);
    }
    ratios[size] = residual / term;
    weights[size++] = Math.abs(term);
    information += term * term;
    positive += Math.max(0, term);
    negative += Math.max(0, -term);
  }

  /** Σ x². */
  public double information() {
    return information;
  }

  /** The β at a quantile, or the middle of those that tie; 0 if there are no rows. */
  public double fit(double quantile) {
    double wanted = positive * quantile + negative * (1 - quantile);
    // Hoare's selection: the rows before the range weigh less than is wanted, and are the least.
    double below = 0;
    double next = Double.NaN;
    for (int from = 0, to = size; from < to; ) {
      double pivot = ratios[(from + to) >>> 1];
      int less = from;
      int greater = to;
      double under = below;
      double equal = 0;
      for (int row = from; row < greater; ) {
        if (ratios[row] < pivot) {
          under += weights[row];
          swap(row++, less++);
        } else if (ratios[row] > pivot) {
          swap(row, --greater);
        } else {
          equal += weights[row++];
        }
      }
      if (under >= wanted && less > from) {
        to = less;
        next = pivot;
      } else if (under + equal < wanted && greater < to) {
        from = greater;
        below = under + equal;
      } else if (under + equal == wanted) {
        next = Arrays.stream(ratios, greater, to).min().orElse(next);
        return Double.isNaN(next) ? pivot : (pivot + next) / 2;
      } else {
        return pivot;
      }
    }
    return 0;
  }

  private void swap(int one, int other) {
    double ratio = ratios[one];
    double weight = weights[one];
    ratios[one] = ratios[other];
    weights[one] = weights[other];
    ratios[other] = ratio;
    weights[other] = weight;
  }
}
