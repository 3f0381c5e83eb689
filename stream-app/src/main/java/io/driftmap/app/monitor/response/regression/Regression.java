package io.driftmap.app.monitor.response.regression;

import java.util.Arrays;

/**
 * The sufficient statistics of a weighted linear regression, G = Σ w x x' and h = Σ w x y, with
 * exponential forgetting. They hold no prior, so {@link Posterior} may apply a new one at any time.
 *
 * @param gram the lower triangle of G, row by row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Regression(double[] gram, double[] moments) {
  public static Regression empty(int width) {
    return new Regression(new double[width * (width + 1) / 2], new double[width]);
  }

  /** Lets the past count for the share {@code kept}, and adds a row. */
  public void add(double[] x, double y, double weight, double kept) {
    for (int j = 0, row = 0; j < moments.length; row += ++j) {
      double weighted = weight * x[j];
      moments[j] = kept * moments[j] + weighted * y;
      for (int k = 0; k <= j; k++) {
        gram[row + k] = kept * gram[row + k] + weighted * x[k];
      }
    }
  }

  /** Adds the regression, on some of another's columns, of what its coefficients leave. */
  public void addResidual(Regression other, double[] coefficients, int[] columns) {
    for (int j = 0, row = 0; j < columns.length; row += ++j) {
      moments[j] += other.moments[columns[j]];
      for (int k = 0; k < coefficients.length; k++) {
        moments[j] -= other.product(columns[j], k) * coefficients[k];
      }
      for (int k = 0; k <= j; k++) {
        gram[row + k] += other.product(columns[j], columns[k]);
      }
    }
  }

  public void clear() {
    Arrays.fill(gram, 0);
    Arrays.fill(moments, 0);
  }

  /** An entry of G. */
  public double product(int one, int other) {
    int row = Math.max(one, other);
    return gram[row * (row + 1) / 2 + Math.min(one, other)];
  }

  public double diagonal(int column) {
    return gram[column * (column + 3) / 2];
  }
}
