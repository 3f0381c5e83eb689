package io.driftmap.solver.linalg;

import java.util.List;

/** An immutable Cholesky factor, which solves for all the given vectors in one pass each way. */
public final class SparseFactor {
  private final Supernodes nodes;

  /** [node][column][row of the node]. */
  private final double[][][] panels;

  SparseFactor(Supernodes nodes, double[][][] panels) {
    this.nodes = nodes;
    this.panels = panels;
  }

  /** The number of stored entries. */
  public long entries() {
    long entries = 0;
    for (double[][] panel : panels) {
      entries += (long) panel.length * panel[0].length;
    }
    return entries;
  }

  /** Overwrites each right-hand side with its solution. */
  public void solve(List<double[]> vectors) {
    double[][] permuted = new double[vectors.size()][];
    for (int v = 0; v < permuted.length; v++) {
      permuted[v] = Vectors.gather(vectors.get(v), nodes.order);
    }
    double[] local = new double[nodes.mostRows];
    for (int node = 0; node < panels.length; node++) {
      for (double[] x : permuted) {
        forward(node, x, local);
      }
    }
    for (int node = panels.length - 1; node >= 0; node--) {
      for (double[] x : permuted) {
        backward(node, x, local);
      }
    }
    for (int v = 0; v < permuted.length; v++) {
      scatter(permuted[v], nodes.order, vectors.get(v));
    }
  }

  private void forward(int node, double[] x, double[] local) {
    gather(x, nodes.rows[node], local);
    Panels.forward(panels[node], local);
    scatter(local, nodes.rows[node], x);
  }

  private void backward(int node, double[] x, double[] local) {
    gather(x, nodes.rows[node], local);
    Panels.backward(panels[node], local);
    System.arraycopy(local, 0, x, nodes.first[node], panels[node].length);
  }

  private static void gather(double[] from, int[] rows, double[] to) {
    for (int i = 0; i < rows.length; i++) {
      to[i] = from[rows[i]];
    }
  }

  private static void scatter(double[] from, int[] rows, double[] to) {
    for (int i = 0; i < rows.length; i++) {
      to[rows[i]] = from[i];
    }
  }
}
