package io.driftmap.app.monitor.response.regression;

import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;

/**
 * The posterior of a {@link Regression}'s coefficients under a normal prior with mean m and
 * diagonal covariance T: covariance P = (G + T⁻¹)⁻¹ and mean m + P (h − G m). One instance is the
 * workspace for any number of regressions of its width.
 */
public final class Posterior {
  /** A ridge, relative to the diagonal, that keeps collinear columns apart in rounding. */
  private static final double JITTER = 1e-10;

  /** The lower triangle, in rows of {@link #size}. */
  private final double[] factor;

  private final Prior prior;

  /**
   * The columns that have been other than zero, and are not withheld. The rest keep their prior,
   * and cost nothing.
   */
  private final int[] seen;

  private final double[] work;
  private int size;

  public Posterior(Prior prior) {
    this.prior = prior;
    this.seen = new int[prior.width()];
    this.work = new double[prior.width()];
    this.factor = new double[prior.width() * prior.width()];
  }

  /** Solves a regression, and gives the posterior mean. */
  public double[] solve(Regression regression, double[] priorMean) {
    size = 0;
    for (int column = 0; column < seen.length; column++) {
      if (regression.diagonal(column) > 0 && !prior.withholds(column)) {
        seen[size++] = column;
      }
    }
    for (int j = 0; j < size; j++) {
      int row = seen[j] * (seen[j] + 1) / 2;
      for (int k = 0; k <= j; k++) {
        factor[j * size + k] = regression.gram()[row + seen[k]];
      }
      double precision = 1 / prior.variance(seen[j]) + JITTER * regression.diagonal(seen[j]);
      factor[j * size + j] += precision;
      work[j] = regression.moments()[seen[j]] + precision * priorMean[seen[j]];
    }
    for (int column = 0; column < seen.length; column++) {
      for (int j = 0; j < size && priorMean[column] != 0 && prior.withholds(column); j++) {
        work[j] -= regression.product(seen[j], column) * priorMean[column];
      }
    }
    factorise();
    TriangularSolver_DDRM.solveL(factor, work, size);
    TriangularSolver_DDRM.solveTranL(factor, work, size);
    double[] mean = priorMean.clone();
    for (int j = 0; j < size; j++) {
      mean[seen[j]] = work[j];
    }
    return mean;
  }

  /** Gives the prior the evidence of the regression last solved. The factor is then spent. */
  public void inform(double[] mean, double[] priorMean) {
    TriangularSolver_DDRM.invertLower(factor, size);
    for (int j = 0; j < size; j++) {
      double variance = 0;
      for (int k = j; k < size; k++) {
        variance += factor[k * size + j] * factor[k * size + j];
      }
      prior.observe(seen[j], mean[seen[j]] - priorMean[seen[j]], variance);
    }
  }

  private void factorise() {
    for (int j = 0; j < size; j++) {
      for (int i = j; i < size; i++) {
        double sum = factor[i * size + j];
        for (int k = 0; k < j; k++) {
          sum -= factor[j * size + k] * factor[i * size + k];
        }
        if (i == j && !(sum > 0)) {
          throw new ArithmeticException("the reference's regression is not positive definite");
        }
        factor[i * size + j] = i == j ? Math.sqrt(sum) : sum / factor[j * size + j];
      }
    }
  }
}
