package io.driftmap.solver.linalg;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/** An immutable Cholesky factor, which solves for several vectors in each pass over its entries. */
public final class SparseFactor {
  private final int[] order;
  private final int[] start;
  private final int[] row;
  private final double[] value;

  SparseFactor(int[] order, DMatrixSparseCSC lower) {
    this.order = order;
    start = lower.col_idx;
    row = lower.nz_rows;
    value = lower.nz_values;
  }

  /** The number of stored entries. */
  public int entries() {
    return start[order.length];
  }

  /** Overwrites each right-hand side with its solution. */
  public void solve(List<double[]> vectors) {
    for (int i = 0; i < vectors.size(); i += 2) {
      solvePair(vectors.get(i), vectors.get(Math.min(i + 1, vectors.size() - 1)));
    }
  }

  private void solvePair(double[] a, double[] b) {
    double[] x = new double[2 * order.length];
    for (int i = 0; i < order.length; i++) {
      x[2 * i] = a[order[i]];
      x[2 * i + 1] = b[order[i]];
    }
    for (int j = 0; j < order.length; j++) {
      forward(j, x);
    }
    for (int j = order.length - 1; j >= 0; j--) {
      backward(j, x);
    }
    for (int i = 0; i < order.length; i++) {
      a[order[i]] = x[2 * i];
      b[order[i]] = x[2 * i + 1];
    }
  }

  private void forward(int j, double[] x) {
    double a = x[2 * j] /= value[start[j]];
    double b = x[2 * j + 1] /= value[start[j]];
    for (int at = start[j] + 1; at < start[j + 1]; at++) {
      int i = 2 * row[at];
      x[i] -= value[at] * a;
      x[i + 1] -= value[at] * b;
    }
  }

  private void backward(int j, double[] x) {
    double a = x[2 * j];
    double b = x[2 * j + 1];
    for (int at = start[j] + 1; at < start[j + 1]; at++) {
      int i = 2 * row[at];
      a -= value[at] * x[i];
      b -= value[at] * x[i + 1];
    }
    x[2 * j] = a / value[start[j]];
    x[2 * j + 1] = b / value[start[j]];
  }
}
