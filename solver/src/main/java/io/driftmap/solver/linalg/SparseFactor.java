package io.driftmap.solver.linalg;

import java.util.List;

/** An immutable Cholesky factor, which solves for all the given vectors in one pass each way. */
public final class SparseFactor {
  private final Supernodes nodes;

  /** By node, as {@link Panels#pack} lays it out. */
  private final double[][] panels;

  SparseFactor(Supernodes nodes, double[][] panels) {
    this.nodes = nodes;
    this.panels = panels;
  }

  /** The number of stored entries. */
  public long entries() {
    long entries = 0;
    for (double[] panel : panels) {
      entries += panel.length;
    }
    return entries;
  }

  /** Overwrites each right-hand side with its solution. */
  public void solve(List<double[]> vectors) {
    double[][] permuted = new double[vectors.size()][nodes.first[nodes.count()]];
    for (int v = 0; v < permuted.length; v++) {
      scatter(vectors.get(v), nodes.position, permuted[v]);
    }
    for (int node = 0; node < panels.length; node++) {
      for (double[] x : permuted) {
        Panels.forward(panels[node], nodes.rows[node], nodes.width(node), x);
      }
    }
    for (int node = panels.length - 1; node >= 0; node--) {
      for (double[] x : permuted) {
        Panels.backward(panels[node], nodes.rows[node], nodes.width(node), x);
      }
    }
    for (int v = 0; v < permuted.length; v++) {
      gather(permuted[v], nodes.position, vectors.get(v));
    }
  }

  private static void gather(double[] from, int[] positions, double[] to) {
    for (int i = 0; i < positions.length; i++) {
      to[i] = from[positions[i]];
    }
  }

  private static void scatter(double[] from, int[] positions, double[] to) {
    for (int i = 0; i < positions.length; i++) {
      to[positions[i]] = from[i];
    }
  }
}
