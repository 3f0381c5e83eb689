package io.driftmap.solver.field;

import java.util.Arrays;

/** ADMM's penalties ρ for the three copies, matched to the curvature that the data give. */
final class StepSizes {
  static final double ROW = 0.5;
  static final double SITE = 0.25;
  static final double GROUP = 1;
  private static final double STALE = 3;

  final double row;
  final double[] smooth;

  /** Zero for a term that needs no group copy. */
  final double[] group;

  /** ρ / 2λ2, which names the smooth copy's factor. */
  final double[] shifts;

  private final double lossPerRow;

  StepSizes(Problem problem, Solution near) {
    Design design = problem.design();
    int[] free = problem.free();
    lossPerRow = near.lossPerRow();
    double tail = Math.sqrt(4 * problem.loss().scoreVariance());
    row = Steps.nearestPower(ROW * tail / lossPerRow, Math.sqrt(2));
    double perSite = SITE * row * design.rows() / design.sites();
    smooth = new double[free.length];
    group = new double[free.length];
    shifts = new double[free.length];
    for (int j = 0; j < free.length; j++) {
      double wanted = perSite * design.energy(free[j]);
      double curvature = 2 * problem.penalty().smooth[free[j]];
      shifts[j] =
          curvature > 0 ? Steps.nearestPower(wanted / curvature, 2) : Double.POSITIVE_INFINITY;
      smooth[j] = curvature > 0 ? shifts[j] * curvature : wanted;
      boolean needless = problem.penalty().group[free[j]] == 0 && problem.smoothness().plainMean;
      group[j] = needless ? 0 : GROUP * wanted;
    }
  }

  double[] ridges() {
    double[] ridges = new double[smooth.length];
    Arrays.setAll(ridges, j -> (smooth[j] + group[j]) / row);
    return ridges;
  }

  /** Whether the residuals have changed scale so much that new sizes repay a new factor. */
  boolean isStaleAt(Solution solution) {
    double ratio = solution.lossPerRow() / lossPerRow;
    return ratio > STALE || ratio < 1 / STALE;
  }
}
