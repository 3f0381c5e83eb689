package io.driftmap.solver.field;

import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Sandwich standard errors of the baselines, with the fields profiled out.
 *
 * <p>To first order θ̂ − θ = A⁻¹ Σ g̃ᵢ ψᵢ, where g̃ is what the fields leave of the terms and A is
 * the objective's curvature in θ. So each row has an influence on each baseline, and the variance
 * is that of their sum.
 */
final class StandardErrors {
  private StandardErrors() {}

  static double[] of(Problem problem, Solution solution, int[] local, FieldModel.Errors errors) {
    Design design = problem.design();
    ErrorDensity noise = new ErrorDensity(problem, solution, local);
    double[] density = noise.byRow;
    double mean = Vectors.sum(density) / density.length;
    FieldProjection projection = new FieldProjection(problem, solution, local, mean);
    List<double[][]> fields = Parallel.map(design.terms(), projection::fieldsFor);
    double[][] remainders = new double[design.terms()][];
    Arrays.setAll(remainders, term -> projection.remainder(term, fields.get(term)));
    DenseCholesky curvature = DenseCholesky.of(curvature(projection, fields, remainders, density));
    SumVariance variance = new SumVariance(design, noise.score, problem.loss(), errors);
    double[] standardErrors = new double[design.terms()];
    for (int term = 0; term < standardErrors.length; term++) {
      double[] unit = new double[design.terms()];
      unit[term] = 1;
      double[] weights = curvature.solve(unit);
      double[] leverage = new double[design.rows()];
      for (int other = 0; other < weights.length; other++) {
        Vectors.addScaled(leverage, weights[other], remainders[other]);
      }
      // A rare term's few rows are all interpolated, and their scores then show no noise at all.
      double least = 0.25 * problem.loss().scoreVariance() * Vectors.dot(leverage, leverage);
      standardErrors[term] =
          Math.sqrt(
              Math.max(least, variance.of(leverage, Neighbourhoods.positionIn(local, term) >= 0)));
    }
    return standardErrors;
  }

  /** G̃'FG̃ from the rows, plus the penalties on the fields that stand in for the terms. */
  private static double[][] curvature(
      FieldProjection projection,
      List<double[][]> fields,
      double[][] remainders,
      double[] density) {
    double[][] curvature = new double[remainders.length][remainders.length];
    for (int a = 0; a < curvature.length; a++) {
      double[] weighted = new double[density.length];
      Vectors.addProduct(weighted, density, remainders[a]);
      double[][] penalised = projection.penalised(fields.get(a));
      for (int b = 0; b <= a; b++) {
        curvature[a][b] =
            Vectors.dot(weighted, remainders[b]) + LeastSquaresStep.dot(penalised, fields.get(b));
      }
    }
    return curvature;
  }
}
