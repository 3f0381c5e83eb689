package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.CheckLoss;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;

/**
 * Powell's kernel estimate of each row's error density at the quantile.
 *
 * <p>A fit with fields passes through many of its rows, and their zero residuals would pass for a
 * huge density. But a residual is the soft threshold of the one that the row would have if left
 * out, which is r + cψ, and the share of rows that are interpolated is c times the density.
 */
final class ErrorDensity {
  /** A share of the mean density is given to every row, since a rare term may have no near row. */
  private static final double POOLED = 0.1;

  private static final int ROUNDS = 3;

  private ErrorDensity() {}

  static double[] byRow(CheckLoss loss, Solution solution) {
    int rows = solution.residual.length;
    double interpolated = solution.interpolatedShare(loss);
    double scale = solution.residualScale(loss);
    double mean = 1.6 * loss.scoreVariance() / scale;
    double[] density = new double[rows];
    for (int round = 0; round < (interpolated > 0.02 ? ROUNDS : 1); round++) {
      Vectors.combine(density, 1, solution.residual, interpolated / mean, solution.score);
      double width = Math.max(0.05 * scale, halfWidth(loss, density, solution.clip));
      for (int row = 0; row < rows; row++) {
        double near = Math.min(1, Math.abs(density[row]) / width);
        density[row] = 0.75 * (1 - near * near) / width;
      }
      mean = Math.max(Vectors.sum(density), 0.75 / width) / rows;
    }
    Vectors.scale(density, 1 - POOLED);
    Vectors.shift(density, POOLED * mean);
    return density;
  }

  /** Spans a share of the errors that shrinks at Bofinger's rate, and with the quantile's tail. */
  private static double halfWidth(CheckLoss loss, double[] errors, double clip) {
    double share = 6 * loss.scoreVariance() * StrictMath.pow(errors.length, -0.2);
    double[] sizes = OrderStatistics.thin(errors, 1023).clone();
    Arrays.setAll(sizes, i -> Math.min(clip, Math.abs(sizes[i])));
    return OrderStatistics.quantile(sizes, Math.min(0.8, share));
  }
}
