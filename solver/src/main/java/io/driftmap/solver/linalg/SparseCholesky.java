package io.driftmap.solver.linalg;

import java.util.Arrays;

/**
 * The analysis of a matrix in k-d order, from which it is factored with any added diagonal, by Duff
 * and Reid's multifrontal method. EJML's own numeric phase goes entry by entry, and takes several
 * times as long on large graphs.
 */
public final class SparseCholesky {
  private static final double[][] CONSUMED = {};

  private final SparseSymmetric matrix;
  private final Supernodes nodes;

  /** Orders and analyses the matrix. */
  public SparseCholesky(SparseSymmetric matrix) {
    this.matrix = matrix;
    nodes = new Supernodes(matrix);
  }

  /**
   * Factors the matrix plus a diagonal.
   *
   * @throws ArithmeticException if that sum is not positive definite
   */
  public SparseFactor factor(double[] diagonal) {
    double[][][] fronts = new double[nodes.count()][][];
    double[][][] panels = new double[nodes.count()][][];
    int[] slot = new int[matrix.size()];
    for (int node = 0; node < fronts.length; node++) {
      int[] rows = nodes.rows[node];
      for (int i = 0; i < rows.length; i++) {
        slot[rows[i]] = i;
      }
      fronts[node] = assemble(node, diagonal, slot);
      for (int child = nodes.firstChild[node];
          child != Supernodes.NONE;
          child = nodes.nextSibling[child]) {
        extendAdd(fronts[node], child, fronts[child], slot);
        fronts[child] = CONSUMED;
      }
      Panels.eliminate(fronts[node], nodes.width(node));
      panels[node] = Arrays.copyOf(fronts[node], nodes.width(node));
    }
    return new SparseFactor(nodes, panels);
  }

  /** A node's front, holding the matrix's entries in the node's own columns. */
  private double[][] assemble(int node, double[] diagonal, int[] slot) {
    double[][] front = new double[nodes.rows[node].length][];
    for (int j = 0; j < front.length; j++) {
      front[j] = new double[front.length];
    }
    for (int j = 0; j < nodes.width(node); j++) {
      int column = nodes.first[node] + j;
      int row = nodes.order[column];
      for (int at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
        int other = nodes.position[matrix.column[at]];
        if (other >= column) {
          front[j][slot[other]] = matrix.value[at];
        }
      }
      front[j][j] += diagonal[row];
    }
    return front;
  }

  /** Adds a child's Schur complement to its parent's front. */
  private void extendAdd(double[][] front, int child, double[][] complement, int[] slot) {
    int[] rows = nodes.rows[child];
    int[] to = new int[rows.length];
    for (int i = nodes.width(child); i < to.length; i++) {
      to[i] = slot[rows[i]];
    }
    for (int j = nodes.width(child); j < to.length; j++) {
      double[] target = front[to[j]];
      double[] source = complement[j];
      for (int i = j; i < to.length; i++) {
        target[to[i]] += source[i];
      }
    }
  }
}
