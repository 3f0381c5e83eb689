package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.CheckLoss;
import java.util.Arrays;

/**
 * Two-block ADMM at fixed step sizes, in its Douglas-Rachford form: each copy and its dual are held
 * as the one point that the copy's proximal map is applied to.
 *
 * <p>The first block is least squares in (θ, δ). The second is three independent maps: the check
 * loss's, on a copy of the fitted values; the roughness's, on one copy of δ; and the centring and
 * group threshold, on another. The response enters only through a clamp, so a reading beyond the
 * fit's reach has the same effect, to the bit, however far out it lies.
 */
final class Splitting {
  private static final double RELAXATION = 1.7;

  private final Problem problem;
  private final Design design;
  private final int[] free;
  private final StepSizes steps;
  private final LeastSquaresStep leastSquares;
  private final Smoothness.Smoother smoother;

  private final double[] rowState;
  private final double[][] smoothState;
  private final double[][] groupState;

  private final double[] rowDual;
  private final double[][] smoothCopy;
  private final double[][] groupCopy;

  private final double[] baseline;
  private final double[][] deviation;
  private final double[] rowWork;
  private final double[][] siteWork;

  Splitting(Problem problem, Solution start, StepSizes steps) {
    this.problem = problem;
    this.steps = steps;
    design = problem.design();
    free = problem.free();
    leastSquares = new LeastSquaresStep(design, free, steps.ridges());
    smoother = problem.smoothness().smoother(steps.shifts);
    baseline = start.baseline.clone();
    deviation = start.deviationsOf(free);
    smoothState = start.deviationsOf(free);
    groupState = start.deviationsOf(free);
    smoothCopy = new double[free.length][design.sites()];
    groupCopy = new double[free.length][design.sites()];
    siteWork = new double[free.length][design.sites()];
    rowState = new double[design.rows()];
    rowDual = new double[design.rows()];
    rowWork = new double[design.rows()];
    design.predict(rowState, baseline, free, deviation);
    Vectors.addScaled(rowState, -1 / steps.row, start.score);
    for (int j = 0; j < free.length; j++) {
      shareGradient(j, design.sumBySite(free[j], start.score));
    }
    applyProximalMaps();
  }

  void iterate() {
    solveLeastSquares();
    relax();
    applyProximalMaps();
  }

  /** The current point: the smooth copies, exactly centred, and zero where the group copy is. */
  Solution solution() {
    double[] centredBaseline = baseline.clone();
    double[][] fields = new double[free.length][];
    for (int j = 0; j < free.length; j++) {
      boolean grouped = steps.group[j] > 0;
      boolean zero = grouped && Vectors.norm(groupCopy[j]) == 0;
      fields[j] = zero ? new double[design.sites()] : smoothCopy[j].clone();
      if (!grouped) {
        centredBaseline[free[j]] += Vectors.sum(fields[j]) / design.sites();
      }
      problem.smoothness().centring.project(fields[j]);
    }
    return problem.evaluate(centredBaseline, fields, scores());
  }

  /** At the optimum the two copies' duals add up to X'ψ, so a start's scores give them both. */
  private void shareGradient(int j, double[] gradient) {
    double[] smoothDual = gradient.clone();
    Vectors.addScaled(smoothDual, -1, groupDual(j, gradient));
    problem.smoothness().centring.removeMultiplier(smoothDual);
    Vectors.addScaled(smoothState[j], 1 / steps.smooth[j], smoothDual);
    if (steps.group[j] > 0) {
      Vectors.addScaled(
          groupState[j], 1 / steps.group[j], Vectors.difference(gradient, smoothDual));
    }
  }

  private double[] groupDual(int j, double[] gradient) {
    double threshold = problem.penalty().group[free[j]];
    double norm = Vectors.norm(deviation[j]);
    if (norm == 0) {
      return GroupThreshold.dual(problem.smoothness().centring, gradient, threshold);
    }
    double[] dual = deviation[j].clone();
    Vectors.scale(dual, threshold / norm);
    return dual;
  }

  private void solveLeastSquares() {
    Vectors.combine(rowWork, 1, rowState, 2, rowDual);
    for (int j = 0; j < free.length; j++) {
      double smooth = steps.smooth[j] / steps.row;
      double group = steps.group[j] / steps.row;
      Vectors.combine(siteWork[j], 2 * smooth, smoothCopy[j], -smooth, smoothState[j]);
      if (group > 0) {
        Vectors.addScaled(siteWork[j], 2 * group, groupCopy[j]);
        Vectors.addScaled(siteWork[j], -group, groupState[j]);
      }
      design.addBySite(siteWork[j], free[j], rowWork);
    }
    leastSquares.solve(design.correlate(rowWork), siteWork, baseline, deviation);
  }

  private void relax() {
    design.predict(rowWork, baseline, free, deviation);
    Vectors.combine(rowState, 1 - RELAXATION, rowState, RELAXATION, rowWork);
    Vectors.addScaled(rowState, -RELAXATION, rowDual);
    for (int j = 0; j < free.length; j++) {
      relax(smoothState[j], deviation[j], smoothCopy[j]);
      if (steps.group[j] > 0) {
        relax(groupState[j], deviation[j], groupCopy[j]);
      }
    }
  }

  private static void relax(double[] state, double[] field, double[] copy) {
    for (int site = 0; site < state.length; site++) {
      state[site] += RELAXATION * (field[site] - copy[site]);
    }
  }

  private void applyProximalMaps() {
    clampRows(rowDual, design.response, rowState, lowestDual(), highestDual());
    for (int j = 0; j < free.length; j++) {
      System.arraycopy(smoothState[j], 0, smoothCopy[j], 0, design.sites());
      if (steps.group[j] > 0) {
        System.arraycopy(groupState[j], 0, groupCopy[j], 0, design.sites());
        double threshold = problem.penalty().group[free[j]] / steps.group[j];
        GroupThreshold.apply(problem.smoothness().centring, groupCopy[j], threshold);
      }
    }
    smoother.apply(smoothCopy);
  }

  private static void clampRows(
      double[] dual, double[] response, double[] state, double lowest, double highest) {
    for (int row = 0; row < dual.length; row++) {
      dual[row] = Math.max(lowest, Math.min(highest, response[row] - state[row]));
    }
  }

  private double[] scores() {
    CheckLoss loss = problem.loss();
    double[] scores = new double[design.rows()];
    Arrays.setAll(scores, row -> loss.clamp(steps.row * (design.response[row] - rowState[row])));
    return scores;
  }

  private double lowestDual() {
    return (problem.loss().quantile() - 1) / steps.row;
  }

  private double highestDual() {
    return problem.loss().quantile() / steps.row;
  }
}
