package io.driftmap.solver.regression;

import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Huber's (1967) covariance H⁻¹ J H⁻¹ of an M-estimate, with the scores in J summed within each
 * period.
 */
public final class Sandwich {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private final Periods periods;
  private final double[][] bread;
  private final double[][] meat;
  private final double[][] periodScores;
  private @Nullable DenseCholesky factor;

  public Sandwich(int size, Periods periods) {
    this.periods = periods;
    bread = new double[size][size];
    meat = new double[size][size];
    periodScores = new double[periods.count()][size];
  }

  /**
   * Half the width of the band of residuals that estimates their density at a quantile, by Hall and
   * Sheather's rule.
   */
  public static double densityBand(double[] residuals, double quantile) {
    double z = NORMAL.inverseCumulativeProbability(quantile);
    double density = NORMAL.density(z);
    double half =
        StrictMath.cbrt(1.96 * 1.96 * 1.5 * density * density / (2 * z * z + 1) / residuals.length);
    half = Math.min(half, 0.9 * Math.min(quantile, 1 - quantile));
    double spread = OrderStatistics.mad(residuals, OrderStatistics.median(residuals));
    double mean = Arrays.stream(residuals).map(Math::abs).sum() / residuals.length;
    double width =
        NORMAL.inverseCumulativeProbability(quantile + half)
            - NORMAL.inverseCumulativeProbability(quantile - half);
    return Math.max(Math.max(spread, mean / 10) * width / 2, 1e-100);
  }

  /** Adds a reading, with the first and second derivatives of its weighted loss. */
  public void add(int row, double[] design, double score, double curvature) {
    for (int j = 0; j < design.length; j++) {
      if (design[j] != 0) {
        Vectors.addScaled(bread[j], curvature * design[j], design);
        if (periods.count() == 0) {
          Vectors.addScaled(meat[j], score * score * design[j], design);
        } else {
          periodScores[periods.of(row)][j] += score * design[j];
        }
      }
    }
  }

  /** The standard error of a weighted sum of the coefficients, once every reading is added. */
  public double error(double[] contrast) {
    if (factor == null) {
      factor = DenseCholesky.of(bread);
    }
    double[] direction = factor.solve(contrast);
    double variance = 0;
    for (int j = 0; periods.count() == 0 && j < direction.length; j++) {
      variance += direction[j] * Vectors.dot(meat[j], direction);
    }
    for (double[] scores : periodScores) {
      double sum = Vectors.dot(scores, direction);
      variance += sum * sum * periods.count() / (periods.count() - 1);
    }
    return Math.sqrt(Math.max(0, variance));
  }
}
