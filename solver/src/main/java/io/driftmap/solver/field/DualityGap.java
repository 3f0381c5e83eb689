package io.driftmap.solver.field;

import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.CheckLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Bounds how far a solution's objective lies above the optimum, relative to the clipped objective.
 *
 * <p>The dual is to maximise y'ψ − Σ h*(X'ψ) over ψ in [τ − 1, τ] with G'ψ = 0, where h is a term's
 * penalties and constraint. The solution's scores are first made exactly feasible. The gap is then
 * a sum of Fenchel-Young gaps, one a row and one a term, so nothing large cancels.
 */
final class DualityGap {
  private static final int NEWTON_STEPS = 3;

  private DualityGap() {}

  /** The rows' part of the gap before the scores are made feasible: cheap, and not a bound. */
  static double slack(Problem problem, Solution solution) {
    return rowGap(problem.loss(), solution, solution.score) / solution.clippedObjective;
  }

  static double of(Problem problem, Solution solution) {
    double[] score = feasibleScores(problem, solution);
    double gap = rowGap(problem.loss(), solution, score) + termGaps(problem, solution, score);
    // Zero is a feasible dual point too, so the gap is never more than the objective.
    return Math.max(0, Math.min(1, gap / solution.clippedObjective));
  }

  private static double rowGap(CheckLoss loss, Solution solution, double[] score) {
    double gap = 0;
    for (int row = 0; row < score.length; row++) {
      double residual = Math.max(-solution.clip, Math.min(solution.clip, solution.residual[row]));
      gap += loss.of(residual) - score[row] * residual;
    }
    return gap;
  }

  private static double termGaps(Problem problem, Solution solution, double[] score) {
    int[] free = problem.free();
    double gap = 0;
    double[][] unbalanced = new double[free.length][];
    List<double[]> inverted = new ArrayList<>();
    for (int j = 0; j < free.length; j++) {
      double[] field = solution.deviation[free[j]];
      double threshold = problem.penalty().group[free[j]];
      double[] rest = problem.design().sumBySite(free[j], score);
      double[] rough = problem.smoothness().matrix.times(field);
      Vectors.addScaled(rest, -2 * problem.penalty().smooth[free[j]], rough);
      double[] dual = GroupThreshold.dual(problem.smoothness().centring, rest, threshold);
      gap += threshold * Vectors.norm(field) - Vectors.dot(dual, field);
      Vectors.addScaled(rest, -1, dual);
      problem.smoothness().centring.removeMultiplier(rest);
      unbalanced[j] = rest;
      inverted.add(rest.clone());
    }
    if (Arrays.stream(free).anyMatch(term -> problem.penalty().smooth[term] > 0)) {
      problem.smoothness().invert(inverted);
    }
    for (int j = 0; j < free.length; j++) {
      gap += costOfImbalance(problem, solution, free[j], unbalanced[j], inverted.get(j));
    }
    return gap;
  }

  /**
   * What a gradient e that nothing balances could still gain: at most e'R⁺e / 4λ2 by the
   * roughness's curvature, and at most ‖e‖ times the distance to the optimum, which the group
   * penalty bounds. With neither penalty that distance is unknown, and a generous guess stands in.
   */
  private static double costOfImbalance(
      Problem problem, Solution solution, int term, double[] imbalance, double[] inverted) {
    double smooth = problem.penalty().smooth[term];
    double group = problem.penalty().group[term];
    double norm = Vectors.norm(solution.deviation[term]);
    double byCurvature =
        smooth > 0 ? Vectors.dot(imbalance, inverted) / (4 * smooth) : Double.POSITIVE_INFINITY;
    problem.smoothness().centring.project(imbalance);
    if (group > 0) {
      double radius = norm + solution.clippedObjective / group;
      return Math.min(byCurvature, radius * Vectors.norm(imbalance));
    }
    return smooth > 0 ? byCurvature : 2 * norm * Vectors.norm(imbalance);
  }

  private static double[] feasibleScores(Problem problem, Solution solution) {
    double[] score = solution.score.clone();
    CheckLoss loss = problem.loss();
    int[] interior = problem.design().rowsWhere(row -> loss.isInterior(score[row]));
    if (interior.length >= problem.design().terms()) {
      balanceOnInterior(problem, score, interior);
    }
    subtractProjection(problem.design(), score);
    double shrinkage = 1;
    for (double value : score) {
      if (value != loss.clamp(value)) {
        shrinkage = Math.min(shrinkage, loss.clamp(value) / value);
      }
    }
    Vectors.scale(score, shrinkage);
    return score;
  }

  /** Brings G'ψ near zero by moving the scores of zero residuals, which costs no gap. */
  private static void balanceOnInterior(Problem problem, double[] score, int[] interior) {
    Design design = problem.design();
    CheckLoss loss = problem.loss();
    double[][] columns = new double[design.terms()][];
    Arrays.setAll(columns, term -> Vectors.gather(design.columns[term], interior));
    double[] imbalance = design.correlate(score);
    double[] moving = Vectors.gather(score, interior);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double[] room = new double[interior.length];
      Arrays.setAll(room, i -> (loss.quantile() - moving[i]) * (moving[i] + 1 - loss.quantile()));
      double[] change = weightedCorrection(design, columns, room, imbalance);
      boolean clamped = false;
      for (int i = 0; i < moving.length; i++) {
        double moved = loss.clamp(moving[i] - change[i]);
        clamped |= moved != moving[i] - change[i];
        change[i] = moved - moving[i];
        moving[i] = moved;
        score[interior[i]] = moved;
      }
      if (!clamped) {
        return;
      }
      Arrays.setAll(imbalance, term -> imbalance[term] + Vectors.dot(columns[term], change));
    }
  }

  /** W G (G'WG)⁻¹ × imbalance, with a trace of all rows' G'G to keep it finite. */
  private static double[] weightedCorrection(
      Design design, double[][] columns, double[] weight, double[] imbalance) {
    double[][] gram = new double[columns.length][columns.length];
    for (int a = 0; a < columns.length; a++) {
      double[] weighted = new double[weight.length];
      Vectors.addProduct(weighted, weight, columns[a]);
      for (int b = 0; b <= a; b++) {
        gram[a][b] = Vectors.dot(weighted, columns[b]) + 1e-9 * design.gram(a)[b];
      }
    }
    double[] slopes = DenseCholesky.of(gram).solve(imbalance);
    double[] direction = new double[weight.length];
    for (int term = 0; term < columns.length; term++) {
      Vectors.addScaled(direction, slopes[term], columns[term]);
    }
    double[] correction = new double[weight.length];
    Vectors.addProduct(correction, weight, direction);
    return correction;
  }

  private static void subtractProjection(Design design, double[] score) {
    double[][] gram = new double[design.terms()][];
    Arrays.setAll(gram, design::gram);
    double[] slopes = DenseCholesky.of(gram).solve(design.correlate(score));
    for (int term = 0; term < slopes.length; term++) {
      Vectors.addScaled(score, -slopes[term], design.columns[term]);
    }
  }
}
