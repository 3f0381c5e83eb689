package io.driftmap.solver.relevance;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.regression.Offsets;
import io.driftmap.solver.regression.Periods;
import io.driftmap.solver.regression.Table;

/** Each site's rows and sums of products, from which a Gaussian fit needs nothing more. */
final class SiteMoments {
  final Table table;
  final Family family;
  final Offsets offsets;
  final Periods periods;
  final int[][] rows;
  final double[][][] gram;
  final double[][] cross;
  final double[] squares;

  /** Taken from a Gaussian response, so that its sums of squares do not cancel. */
  final double level;

  SiteMoments(Table table, Family family) {
    this.table = table;
    this.family = family;
    offsets = new Offsets(table.readings().geometry(), table.readings().sites());
    periods = new Periods(table.readings());
    int sites = table.readings().sites().size();
    level = family == Family.GAUSSIAN ? table.pooled(0) : 0;
    gram = new double[sites][table.width()][table.width()];
    cross = new double[sites][table.width()];
    squares = new double[sites];
    int[] counts = new int[sites];
    for (int row = 0; row < table.size(); row++) {
      int site = table.readings().site(row);
      double y = table.response(row) - level;
      Table.addOuter(gram[site], 1, table.row(row));
      Vectors.addScaled(cross[site], y, table.row(row));
      squares[site] += y * y;
      counts[site]++;
    }
    rows = new int[sites][];
    for (int site = 0; site < sites; site++) {
      rows[site] = new int[counts[site]];
    }
    for (int row = table.size() - 1; row >= 0; row--) {
      int site = table.readings().site(row);
      rows[site][--counts[site]] = row;
    }
  }

  /** The radius at which Σ (1 − distance² / radius²)₊ over the readings is a share of them all. */
  double radius(double[] squaredDistance, double share) {
    double target = share * table.size();
    double squared = Double.POSITIVE_INFINITY;
    while (true) {
      double count = 0;
      double sum = 0;
      for (int s = 0; s < rows.length; s++) {
        if (squaredDistance[s] < squared) {
          count += rows[s].length;
          sum += rows[s].length * squaredDistance[s];
        }
      }
      double next = sum / (count - target);
      if (!(next > 0 && next < squared)) {
        return Math.sqrt(squared);
      }
      squared = next;
    }
  }
}
