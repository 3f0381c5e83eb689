package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Sandwich standard errors of the baselines (Koenker, 2005, chapter 3), with the fields profiled
 * out.
 *
 * <p>To first order θ̂ − θ = A⁻¹ Σ g̃ᵢ ψᵢ, where g̃ is what the fields leave of the terms and A is
 * the objective's curvature in θ. So each row has an influence on each baseline, and the variance
 * is that of their sum.
 */
final class StandardErrors {
  private StandardErrors() {}

  static double[] of(
      Problem problem,
      Solution solution,
      int[] local,
      ErrorDensity noise,
      FieldModel.Errors errors,
      Optional<BlockJackknife> jackknife) {
    Design design = problem.design();
    double[] mean = new double[design.sites()];
    Arrays.fill(mean, Vectors.sum(noise.byRow) / design.rows());
    Linearisation linear = new Linearisation(problem, solution, local, mean, noise.byRow);
    SumVariance variance = new SumVariance(design, noise.score, problem.loss(), errors);
    double[] standardErrors = new double[design.terms()];
    for (int term = 0; term < standardErrors.length; term++) {
      double[] unit = new double[design.terms()];
      unit[term] = 1;
      double[] weights = linear.curvature.solve(unit);
      double[] leverage = new double[design.rows()];
      for (int other = 0; other < weights.length; other++) {
        Vectors.addScaled(leverage, weights[other], linear.remainders[other]);
      }
      // A rare term's few rows are all interpolated, and their scores then show no noise at all.
      double least = 0.25 * problem.loss().scoreVariance() * Vectors.dot(leverage, leverage);
      standardErrors[term] =
          Math.sqrt(
              Math.max(least, variance.of(leverage, Neighbourhoods.positionIn(local, term) >= 0)));
    }
    jackknife.ifPresent(
        refits ->
            Arrays.setAll(
                standardErrors, t -> Math.max(standardErrors[t], refits.baselineError(t))));
    return standardErrors;
  }
}
