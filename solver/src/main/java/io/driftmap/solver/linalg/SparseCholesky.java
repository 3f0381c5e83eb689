package io.driftmap.solver.linalg;

/**
 * The analysis of a matrix in k-d order, from which it is factored with any added diagonal, by Duff
 * and Reid's multifrontal method. EJML's own numeric phase goes entry by entry, and takes several
 * times as long on large graphs.
 */
public final class SparseCholesky {
  private static final double[] CONSUMED = {};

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
    Front front = new Front(nodes.mostRows);
    double[][] complements = new double[nodes.count()][];
    double[][] panels = new double[nodes.count()][];
    int[] slot = new int[nodes.order.length];
    for (int node = 0; node < panels.length; node++) {
      int[] rows = nodes.rows[node];
      for (int i = 0; i < rows.length; i++) {
        slot[rows[i]] = i;
      }
      for (int j = 0; j < nodes.width(node); j++) {
        assemble(front.columns[j], rows[j], diagonal, slot);
      }
      for (int child = nodes.firstChild[node];
          child != Supernodes.NONE;
          child = nodes.nextSibling[child]) {
        front.extendAdd(complements[child], slotsPassedUp(child, slot));
        complements[child] = CONSUMED;
      }
      front.eliminate(rows.length, nodes.width(node));
      panels[node] = Panels.pack(front.columns, rows.length, nodes.width(node));
      complements[node] = front.takeComplement(rows.length, nodes.width(node));
    }
    return new SparseFactor(nodes, panels);
  }

  /** Puts the matrix's entries into one of a node's own columns. */
  private void assemble(double[] target, int column, double[] diagonal, int[] slot) {
    int row = nodes.order[column];
    if (row == Supernodes.NONE) {
      target[slot[column]] = 1;
      return;
    }
    for (int at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
      int other = nodes.position[matrix.column[at]];
      if (other >= column) {
        target[slot[other]] = matrix.value[at];
      }
    }
    target[slot[column]] += diagonal[row];
  }

  private int[] slotsPassedUp(int child, int[] slot) {
    int[] rows = nodes.rows[child];
    int width = nodes.width(child);
    int[] to = new int[rows.length - width];
    for (int i = 0; i < to.length; i++) {
      to[i] = slot[rows[width + i]];
    }
    return to;
  }
}
