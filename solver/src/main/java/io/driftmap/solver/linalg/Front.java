package io.driftmap.solver.linalg;

import static io.driftmap.solver.linalg.Panels.GROUP;

import java.util.Arrays;

/**
 * The dense lower triangle in which one supernode after another is eliminated. Each column is an
 * array of its own, because the JIT vectorises only loops whose arrays share an index.
 */
final class Front {
  /** This many columns stay in the cache while they update all the later ones. */
  private static final int BLOCK = 32;

  /** All zeros between one node and the next. */
  final double[][] columns;

  Front(int mostRows) {
    columns = new double[mostRows][mostRows];
  }

  /**
   * Factors the first columns, and leaves their Schur complement in the rest.
   *
   * @throws ArithmeticException if a pivot is not positive
   */
  void eliminate(int rows, int width) {
    for (int from = 0; from < width; from += BLOCK) {
      int to = Math.min(width, from + BLOCK);
      for (int j = from; j < rows; j++) {
        update(j, rows, from, Math.min(j, to));
        if (j < to) {
          divideByPivot(columns[j], j, rows);
        }
      }
    }
  }

  /** Gives the columns after the first so many, end to end, and clears all. */
  double[] takeComplement(int rows, int width) {
    double[] packed = new double[(rows - width) * (rows - width + 1) / 2];
    for (int j = width, at = 0; j < rows; at += rows - j, j++) {
      System.arraycopy(columns[j], j, packed, at, rows - j);
    }
    for (int j = 0; j < rows; j++) {
      Arrays.fill(columns[j], j, rows, 0);
    }
    return packed;
  }

  /** Adds a child's complement, whose rows are these of the front. */
  void extendAdd(double[] packed, int[] to) {
    for (int j = 0, at = 0; j < to.length; at += to.length - j, j++) {
      addColumn(columns[to[j]], to, j, packed, at - j);
    }
  }

  private static void addColumn(double[] column, int[] to, int from, double[] packed, int origin) {
    for (int i = from; i < to.length; i++) {
      column[to[i]] += packed[origin + i];
    }
  }

  /** Takes from column j what the factored columns in a range explain. */
  private void update(int j, int rows, int from, int to) {
    int k = from;
    for (; k + GROUP <= to; k += GROUP) {
      subtractFour(j, rows, columns[k], columns[k + 1], columns[k + 2], columns[k + 3]);
    }
    for (; k < to; k++) {
      subtractOne(j, rows, columns[k]);
    }
  }

  /** The diagonal keeps the pivot's reciprocal, so that solving never divides. */
  private static void divideByPivot(double[] column, int j, int rows) {
    if (!(column[j] > 0)) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
    double reciprocal = 1 / Math.sqrt(column[j]);
    for (int i = j + 1; i < rows; i++) {
      column[i] *= reciprocal;
    }
    column[j] = reciprocal;
  }

  private void subtractFour(int j, int rows, double[] a, double[] b, double[] c, double[] d) {
    double[] target = columns[j];
    double p = a[j];
    double q = b[j];
    double r = c[j];
    double s = d[j];
    for (int i = j; i < rows; i++) {
      target[i] -= (p * a[i] + q * b[i]) + (r * c[i] + s * d[i]);
    }
  }

  private void subtractOne(int j, int rows, double[] column) {
    double[] target = columns[j];
    double factor = column[j];
    for (int i = j; i < rows; i++) {
      target[i] -= factor * column[i];
    }
  }
}
