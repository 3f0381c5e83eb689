package io.driftmap.solver.curve;

import io.driftmap.solver.curve.Curve.Loss;
import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.CheckLoss;
import io.driftmap.solver.regression.CheckProgram;
import io.driftmap.solver.regression.Periods;
import io.driftmap.solver.regression.Sandwich;
import io.driftmap.solver.regression.Table;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The local linear fit (Fan and Gijbels, 1996) at one value u of the regime. With t_i = (U_i − u) /
 * h and Epanechnikov's kernel K, it minimises Σ_i K(t_i) loss(y_i − x_i'(a + b t_i)), and β(u) = a.
 */
final class LocalFit {
  private static final int READINGS_PER_COLUMN = 2;
  private static final int HUBER_STEPS = 100;
  private static final double HUBER_CORNER = 1.345;

  private final Regimes data;
  private final int[] rows;
  private final double[] kernel;
  private final double[][] design;
  private final int columns;

  LocalFit(Regimes data, int[] among, double[] at, double[] bandwidth) {
    this.data = data;
    int width = data.table.width();
    columns = width * (1 + at.length);
    rows = IntStream.of(among).filter(row -> weight(row, at, bandwidth) > 0).toArray();
    kernel = new double[rows.length];
    design = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      kernel[i] = weight(rows[i], at, bandwidth);
      design[i] = Arrays.copyOf(data.table.row(rows[i]), columns);
      for (int j = width; j < columns; j++) {
        int axis = j / width - 1;
        design[i][j] =
            design[i][j % width] * (data.regime[axis][rows[i]] - at[axis]) / bandwidth[axis];
      }
    }
  }

  /** Whether the readings within reach are enough, and every term varies among them. */
  boolean determined() {
    return rows.length >= READINGS_PER_COLUMN * columns
        && IntStream.range(1, data.table.width())
            .allMatch(j -> Arrays.stream(design).anyMatch(row -> row[j] != design[0][j]));
  }

  double[] solve(double tolerance) {
    if (data.curve.loss() == Loss.CHECK) {
      double quantile = data.curve.quantile();
      CheckProgram program = new CheckProgram(columns);
      for (int i = 0; i < rows.length; i++) {
        program.add(
            0,
            design[i],
            data.table.response(rows[i]),
            kernel[i] * quantile,
            kernel[i] * (1 - quantile));
      }
      return program.solve(tolerance);
    }
    double[] fit = leastSquares(kernel);
    for (int step = 0; data.curve.loss() == Loss.HUBER && step < HUBER_STEPS; step++) {
      double[] weights = residuals(fit);
      Arrays.setAll(weights, i -> kernel[i] * Math.min(1, corner(data) / Math.abs(weights[i])));
      double[] before = fit;
      fit = leastSquares(weights);
      if (Vectors.norm(Vectors.difference(fit, before)) < tolerance * data.noise) {
        break;
      }
    }
    return fit;
  }

  double objective(double[] fit) {
    double[] losses = residuals(fit);
    Arrays.setAll(losses, i -> loss(data, losses[i]));
    return Vectors.dot(kernel, losses);
  }

  Sandwich covariance(double[] fit, Periods periods) {
    double[] residuals = residuals(fit);
    CheckLoss check = new CheckLoss(data.curve.quantile());
    double band = Sandwich.densityBand(residuals, check.quantile());
    // A quantile fit passes through one reading for each column, which says nothing of the density.
    double within =
        (double) Arrays.stream(residuals).filter(r -> Math.abs(r) <= band).count() - columns;
    double density = Math.max(1, within) / (2 * band * (rows.length - columns));
    double corner = data.curve.loss() == Loss.HUBER ? corner(data) : Double.POSITIVE_INFINITY;
    double inflation = Math.sqrt((double) rows.length / (rows.length - columns));
    Sandwich sandwich = new Sandwich(columns, periods);
    for (int i = 0; i < rows.length; i++) {
      double r = residuals[i];
      if (data.curve.loss() == Loss.CHECK) {
        double score = periods.count() == 0 ? Math.sqrt(check.scoreVariance()) : check.score(r);
        sandwich.add(rows[i], design[i], kernel[i] * score, kernel[i] * density);
      } else {
        sandwich.add(
            rows[i],
            design[i],
            kernel[i] * inflation * Math.max(-corner, Math.min(corner, r)),
            Math.abs(r) < corner ? kernel[i] : 0);
      }
    }
    return sandwich;
  }

  static double loss(Regimes data, double residual) {
    double inside = Math.min(Math.abs(residual), corner(data));
    return switch (data.curve.loss()) {
      case CHECK -> new CheckLoss(data.curve.quantile()).of(residual);
      case HUBER -> inside * (Math.abs(residual) - inside / 2);
      case SQUARED -> residual * residual;
    };
  }

  private static double corner(Regimes data) {
    return HUBER_CORNER * data.noise;
  }

  private double weight(int row, double[] at, double[] bandwidth) {
    double weight = 1;
    for (int axis = 0; axis < at.length; axis++) {
      double t = (data.regime[axis][row] - at[axis]) / bandwidth[axis];
      weight *= t * t < 1 ? 0.75 * (1 - t * t) : 0;
    }
    return weight;
  }

  private double[] residuals(double[] fit) {
    double[] residuals = new double[rows.length];
    Arrays.setAll(residuals, i -> data.table.response(rows[i]) - Vectors.dot(design[i], fit));
    return residuals;
  }

  private double[] leastSquares(double[] weights) {
    double[][] gram = new double[columns][columns];
    double[] cross = new double[columns];
    for (int i = 0; i < rows.length; i++) {
      Table.addOuter(gram, weights[i], design[i]);
      Vectors.addScaled(cross, weights[i] * data.table.response(rows[i]), design[i]);
    }
    return DenseCholesky.of(gram).solve(cross);
  }
}
