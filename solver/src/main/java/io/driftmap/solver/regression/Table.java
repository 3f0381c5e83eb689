package io.driftmap.solver.regression;

import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Readings as rows of a design: the intercept, and then each term, centred and scaled. */
public final class Table {
  private static final double COLLINEAR = 1e-10;

  private final Readings readings;
  private final List<String> names = new ArrayList<>(List.of(FieldModel.INTERCEPT));
  private final double[][] rows;
  private final double[] centre;
  private final double[] scale;
  private final double[] pooled;
  private final double residualScale;

  /**
   * Takes the named terms; without {@code standardize}, as they are.
   *
   * @throws UnsuitableException if they cannot be told apart
   */
  public Table(Readings readings, List<String> terms, boolean standardize) {
    this.readings = readings;
    names.addAll(terms);
    if (size() < 2 * width()) {
      throw new UnsuitableException(
          "%s readings are too few for %s terms; give it more readings".formatted(size(), width()));
    }
    rows = new double[size()][width()];
    centre = new double[width()];
    scale = new double[width()];
    Arrays.fill(scale, 1);
    for (double[] row : rows) {
      row[0] = 1;
    }
    for (int j = 1; j < width(); j++) {
      copy(j, standardize);
    }
    double[][] gram = new double[width()][width()];
    double[] cross = new double[width()];
    for (int i = 0; i < size(); i++) {
      addOuter(gram, 1, rows[i]);
      Vectors.addScaled(cross, response(i), rows[i]);
    }
    requireIndependent(gram);
    pooled = DenseCholesky.of(gram).solve(cross);
    double squares = 0;
    for (int i = 0; i < size(); i++) {
      squares += residual(i) * residual(i);
    }
    if (!Double.isFinite(squares)) {
      throw new UnsuitableException(
          "the response spans too wide a range; remove its extreme values");
    }
    residualScale =
        Math.max(Math.sqrt(squares / (size() - width())), 1e-9 * Vectors.norm(pooled) + 1e-100);
  }

  /** Adds weight × row × row' to a matrix. */
  public static void addOuter(double[][] matrix, double weight, double[] row) {
    for (int j = 0; j < row.length; j++) {
      Vectors.addScaled(matrix[j], weight * row[j], row);
    }
  }

  public Readings readings() {
    return readings;
  }

  /** The terms, with the intercept first. */
  public List<String> names() {
    return List.copyOf(names);
  }

  public int size() {
    return readings.size();
  }

  public int width() {
    return names.size();
  }

  /** A row of the design, which the caller must not change. */
  public double[] row(int i) {
    return rows[i];
  }

  public double response(int i) {
    return readings.response(i);
  }

  public double centre(int term) {
    return centre[term];
  }

  public double scale(int term) {
    return scale[term];
  }

  /** A scaled term's coefficient in one least squares fit to all the rows. */
  public double pooled(int term) {
    return pooled[term];
  }

  /** A row's residual from that fit. */
  public double residual(int i) {
    return response(i) - Vectors.dot(rows[i], pooled);
  }

  /** The standard deviation of those residuals, which is never quite 0. */
  public double residualScale() {
    return residualScale;
  }

  /** The weights that turn coefficients of the design into one term's, uncentred and unscaled. */
  public double[] contrast(int term, int length) {
    double[] contrast = new double[length];
    for (int j = 1; term == 0 && j < width(); j++) {
      contrast[j] = -centre[j] / scale[j];
    }
    contrast[term] = 1 / scale[term];
    return contrast;
  }

  private void copy(int j, boolean standardize) {
    int term = readings.terms().indexOf(names.get(j));
    double[] values = new double[size()];
    Arrays.setAll(values, i -> readings.value(i, term));
    double mean = Vectors.sum(values) / size();
    Vectors.shift(values, -mean);
    double deviation = Vectors.norm(values) / Math.sqrt(size());
    if (!Double.isFinite(deviation)) {
      throw new UnsuitableException(
          names.get(j) + " spans too wide a range; remove its extreme values");
    }
    if (deviation <= 1e-11 * Math.abs(mean)) {
      throw new UnsuitableException(
          names.get(j) + " is constant; use readings over which it varies");
    }
    centre[j] = standardize ? mean : 0;
    scale[j] = standardize ? deviation : 1;
    for (int i = 0; i < size(); i++) {
      rows[i][j] = (readings.value(i, term) - centre[j]) / scale[j];
    }
  }

  private void requireIndependent(double[][] gram) {
    double[][] left = Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
    for (int j = 0; j < left.length; j++) {
      if (left[j][j] <= COLLINEAR * gram[j][j]) {
        throw new UnsuitableException(
            names.get(j) + " is a combination of the other terms; drop one of them");
      }
      for (int k = j + 1; k < left.length; k++) {
        Vectors.addScaled(left[k], -left[k][j] / left[j][j], left[j]);
      }
    }
  }
}
