package io.driftmap.solver.linalg;

/**
 * Dense kernels on the columns of a supernode. Each column is an array of its own, indexed like the
 * vector that it meets, because the JIT vectorises only loops whose arrays share an index. Four
 * columns go through each pass.
 */
final class Panels {
  private static final int GROUP = 4;

  /** This many columns stay in the cache while they update all the later ones. */
  private static final int BLOCK = 32;

  private Panels() {}

  /**
   * Factors the first columns of a lower triangle, and leaves their Schur complement in the rest.
   *
   * @throws ArithmeticException if a pivot is not positive
   */
  static void eliminate(double[][] front, int width) {
    for (int from = 0; from < width; from += BLOCK) {
      int to = Math.min(width, from + BLOCK);
      for (int j = from; j < front.length; j++) {
        update(front, j, from, Math.min(j, to));
        if (j < to) {
          divideByPivot(front[j], j);
        }
      }
    }
  }

  /** x ← L⁻¹x for a node's own rows, taking their share from the rows below. */
  static void forward(double[][] columns, double[] x) {
    int j = 0;
    for (; j + GROUP <= columns.length; j += GROUP) {
      double[] a = columns[j];
      double[] b = columns[j + 1];
      double[] c = columns[j + 2];
      double[] d = columns[j + 3];
      x[j] *= a[j];
      x[j + 1] = (x[j + 1] - a[j + 1] * x[j]) * b[j + 1];
      x[j + 2] = (x[j + 2] - a[j + 2] * x[j] - b[j + 2] * x[j + 1]) * c[j + 2];
      x[j + 3] =
          (x[j + 3] - a[j + 3] * x[j] - b[j + 3] * x[j + 1] - c[j + 3] * x[j + 2]) * d[j + 3];
      subtractFour(x, j + GROUP, columns, j, x[j], x[j + 1], x[j + 2], x[j + 3]);
    }
    for (; j < columns.length; j++) {
      x[j] *= columns[j][j];
      subtractOne(x, j + 1, columns[j], x[j]);
    }
  }

  /** x ← L⁻ᵀx for a node's own rows, given the solution in the rows below. */
  static void backward(double[][] columns, double[] x) {
    int j = columns.length;
    while (j % GROUP != 0) {
      double[] column = columns[--j];
      double sum = 0;
      for (int i = j + 1; i < column.length; i++) {
        sum += column[i] * x[i];
      }
      x[j] = (x[j] - sum) * column[j];
    }
    for (j -= GROUP; j >= 0; j -= GROUP) {
      backwardFour(columns, j, x);
    }
  }

  private static void backwardFour(double[][] columns, int j, double[] x) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    double[] d = columns[j + 3];
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
    for (int i = j + GROUP; i < a.length; i++) {
      sumA += a[i] * x[i];
      sumB += b[i] * x[i];
      sumC += c[i] * x[i];
      sumD += d[i] * x[i];
    }
    x[j + 3] = (x[j + 3] - sumD) * d[j + 3];
    x[j + 2] = (x[j + 2] - sumC - c[j + 3] * x[j + 3]) * c[j + 2];
    x[j + 1] = (x[j + 1] - sumB - b[j + 3] * x[j + 3] - b[j + 2] * x[j + 2]) * b[j + 1];
    x[j] = (x[j] - sumA - a[j + 3] * x[j + 3] - a[j + 2] * x[j + 2] - a[j + 1] * x[j + 1]) * a[j];
  }

  /** Takes from column j what the factored columns in a range explain. */
  private static void update(double[][] front, int j, int from, int to) {
    int k = from;
    for (; k + GROUP <= to; k += GROUP) {
      subtractFour(
          front[j], j, front, k, front[k][j], front[k + 1][j], front[k + 2][j], front[k + 3][j]);
    }
    for (; k < to; k++) {
      subtractOne(front[j], j, front[k], front[k][j]);
    }
  }

  /** The diagonal keeps the pivot's reciprocal, so that solving never divides. */
  private static void divideByPivot(double[] column, int j) {
    if (!(column[j] > 0)) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
    double reciprocal = 1 / Math.sqrt(column[j]);
    for (int i = j + 1; i < column.length; i++) {
      column[i] *= reciprocal;
    }
    column[j] = reciprocal;
  }

  private static void subtractFour(
      double[] target,
      int from,
      double[][] columns,
      int k,
      double p,
      double q,
      double r,
      double s) {
    double[] a = columns[k];
    double[] b = columns[k + 1];
    double[] c = columns[k + 2];
    double[] d = columns[k + 3];
    for (int i = from; i < a.length; i++) {
      target[i] -= (p * a[i] + q * b[i]) + (r * c[i] + s * d[i]);
    }
  }

  private static void subtractOne(double[] target, int from, double[] column, double factor) {
    for (int i = from; i < column.length; i++) {
      target[i] -= factor * column[i];
    }
  }
}
