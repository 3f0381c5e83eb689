package io.driftmap.solver.linalg;

/**
 * Triangular solves with the columns of one supernode. Four columns are interleaved, row by row
 * from their diagonal block down, so that a solve reads memory in order and visits each row once
 * for all four.
 */
final class Panels {
  static final int GROUP = 4;

  private static final int BLOCK = GROUP * GROUP;

  private Panels() {}

  /** The first columns of a front that has so many rows. */
  static double[] pack(double[][] front, int rows, int width) {
    double[] panel = new double[width * (2 * rows - width + GROUP) / 2];
    for (int j = 0, at = 0; j < width; at += GROUP * (rows - j), j += GROUP) {
      for (int k = 0; k < GROUP; k++) {
        interleave(front[j + k], j + k, rows, panel, at + k - GROUP * j);
      }
    }
    return panel;
  }

  /** x ← L⁻¹x for a node's own rows, taking their share from the rows below. */
  static void forward(double[] panel, int[] rows, int width, double[] x) {
    for (int j = 0, at = 0; j < width; at += GROUP * (rows.length - j), j += GROUP) {
      forwardFour(panel, at, rows, j, x);
    }
  }

  /** x ← L⁻ᵀx for a node's own rows, given the solution in the rows below. */
  static void backward(double[] panel, int[] rows, int width, double[] x) {
    for (int j = width - GROUP, at = panel.length; j >= 0; j -= GROUP) {
      at -= GROUP * (rows.length - j);
      backwardFour(panel, at, rows, j, x);
    }
  }

  private static void interleave(double[] column, int from, int to, double[] panel, int origin) {
    for (int i = from; i < to; i++) {
      panel[origin + GROUP * i] = column[i];
    }
  }

  private static void forwardFour(double[] l, int at, int[] rows, int j, double[] x) {
    int own = rows[j];
    double p = x[own] * l[at];
    double q = (x[own + 1] - l[at + 4] * p) * l[at + 5];
    double r = (x[own + 2] - l[at + 8] * p - l[at + 9] * q) * l[at + 10];
    double s = (x[own + 3] - l[at + 12] * p - l[at + 13] * q - l[at + 14] * r) * l[at + 15];
    x[own] = p;
    x[own + 1] = q;
    x[own + 2] = r;
    x[own + 3] = s;
    for (int i = j + GROUP, k = at + BLOCK; i < rows.length; i++, k += GROUP) {
      x[rows[i]] -= (p * l[k] + q * l[k + 1]) + (r * l[k + 2] + s * l[k + 3]);
    }
  }

  private static void backwardFour(double[] l, int at, int[] rows, int j, double[] x) {
    int own = rows[j];
    double p = x[own];
    double q = x[own + 1];
    double r = x[own + 2];
    double s = x[own + 3];
    // From the bottom, since the nearest rows were solved last, and are not ready yet.
    for (int i = rows.length - 1, k = at + GROUP * (i - j); i >= j + GROUP; i--, k -= GROUP) {
      double below = x[rows[i]];
      p -= l[k] * below;
      q -= l[k + 1] * below;
      r -= l[k + 2] * below;
      s -= l[k + 3] * below;
    }
    s *= l[at + 15];
    r = (r - l[at + 14] * s) * l[at + 10];
    q = (q - l[at + 13] * s - l[at + 9] * r) * l[at + 5];
    x[own] = (p - l[at + 12] * s - l[at + 8] * r - l[at + 4] * q) * l[at];
    x[own + 1] = q;
    x[own + 2] = r;
    x[own + 3] = s;
  }
}
