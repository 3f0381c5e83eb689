package io.driftmap.solver.regression;

import java.util.Arrays;

/**
 * A linear program in few unknowns: minimise Σ max(above × r, −below × r) over the residuals r of
 * sparse rows. Weighted quantile regression and its lasso and sup-norm penalties all have this
 * form.
 */
public final class CheckProgram {
  final int unknowns;
  int rows;
  int[] start = new int[65];
  int[] column = new int[256];
  double[] value = new double[256];
  double[] target = new double[64];

  /** Where a row's dual value would be 0, on a scale from 0 to 1. Its weight is in its values. */
  double[] origin = new double[64];

  public CheckProgram(int unknowns) {
    this.unknowns = unknowns;
  }

  /** Adds a row whose values stand in consecutive columns. */
  public void add(int firstColumn, double[] values, double response, double above, double below) {
    int at = open(values.length, response, above, below);
    for (int j = 0; j < values.length; j++) {
      column[at + j] = firstColumn + j;
      value[at + j] = (above + below) * values[j];
    }
  }

  /** Adds a row whose columns ascend, and whose response is 0. */
  public void penalise(int[] columns, double[] values, double above, double below) {
    int at = open(values.length, 0, above, below);
    for (int j = 0; j < values.length; j++) {
      column[at + j] = columns[j];
      value[at + j] = (above + below) * values[j];
    }
  }

  /** A minimiser, to a relative duality gap. */
  public double[] solve(double tolerance) {
    return new InteriorPoint(this).solve(tolerance);
  }

  /** The objective at any point. */
  public double objective(double[] x) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      double residual = target[i] - times(i, x);
      sum += residual * (residual > 0 ? 1 - origin[i] : -origin[i]);
    }
    return sum;
  }

  double times(int row, double[] x) {
    double sum = 0;
    for (int at = start[row]; at < start[row + 1]; at++) {
      sum += value[at] * x[column[at]];
    }
    return sum;
  }

  private int open(int entries, double response, double above, double below) {
    if (rows == target.length) {
      start = Arrays.copyOf(start, 2 * rows + 1);
      target = Arrays.copyOf(target, 2 * rows);
      origin = Arrays.copyOf(origin, 2 * rows);
    }
    int at = start[rows];
    if (at + entries > column.length) {
      column = Arrays.copyOf(column, 2 * (at + entries));
      value = Arrays.copyOf(value, column.length);
    }
    target[rows] = (above + below) * response;
    origin[rows] = below / (above + below);
    start[++rows] = at + entries;
    return at;
  }
}
