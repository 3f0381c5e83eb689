package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.CheckLoss;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;

/**
 * A fit's smoothed scores over their mean slope. They are bounded, yet least squares on them is one
 * Newton step of quantile regression.
 */
final class WorkingResiduals {
  /** Half the width of the smoothing kernel at the median, in residual scales. */
  private static final double HALF_WIDTH = 0.9;

  final double[] values;

  /** What was first taken from each site's residuals. */
  final double[] siteOffset;

  WorkingResiduals(double[] values, double[] siteOffset) {
    this.values = values;
    this.siteOffset = siteOffset;
  }

  /**
   * Linearises the loss around a solution.
   *
   * @param bySite whether to centre each site on its own quantile, so that a site far from the fit
   *     still says something about its slopes
   */
  static WorkingResiduals of(Problem problem, Solution solution, boolean bySite) {
    Design design = problem.design();
    CheckLoss loss = problem.loss();
    double[] values = new double[design.rows()];
    for (int row = 0; row < values.length; row++) {
      values[row] = Math.max(-solution.clip, Math.min(solution.clip, solution.residual[row]));
    }
    double[] offset = new double[design.sites()];
    double scale = solution.residualScale(loss);
    if (bySite) {
      centreSites(design, loss, values, offset);
      double[] sample = OrderStatistics.thin(values, 511);
      scale = Math.max(1e-3 * scale, OrderStatistics.mad(sample, OrderStatistics.median(sample)));
    }
    smoothScores(loss, values, 2 * HALF_WIDTH * Math.sqrt(4 * loss.scoreVariance()) * scale);
    return new WorkingResiduals(values, offset);
  }

  private static void centreSites(Design design, CheckLoss loss, double[] values, double[] offset) {
    for (int site = 0; site < offset.length; site++) {
      int from = design.start[site];
      int to = design.start[site + 1];
      offset[site] =
          OrderStatistics.quantile(Arrays.copyOfRange(values, from, to), loss.quantile());
      for (int row = from; row < to; row++) {
        values[row] -= offset[site];
      }
    }
  }

  private static void smoothScores(CheckLoss loss, double[] values, double width) {
    int within = 0;
    for (int row = 0; row < values.length; row++) {
      values[row] = loss.clamp(values[row] / width + loss.quantile() - 0.5);
      within += loss.isInterior(values[row]) ? 1 : 0;
    }
    Vectors.shift(values, -Vectors.sum(values) / values.length);
    Vectors.scale(values, width * values.length / Math.max(1, within));
  }
}
