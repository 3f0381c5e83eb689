package io.driftmap.solver.zones;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.regression.Table;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each site's mean products of its local terms, global terms and response, in that order. The
 * response is the pooled fit's residual in its standard deviations, so 0 is the pooled coefficient.
 */
final class Moments {
  final Table table;
  final int sites;
  final int local;
  final int terms;

  /** The table's column for each of these. */
  final int[] column;

  final int[] counts;
  final double[][][] products;

  Moments(Table table, List<String> localTerms) {
    this.table = table;
    sites = table.readings().sites().size();
    terms = table.width();
    List<String> names = table.names();
    int[] first =
        IntStream.range(0, terms).filter(j -> localTerms.contains(names.get(j))).toArray();
    local = first.length;
    column =
        IntStream.concat(
                IntStream.of(first),
                IntStream.range(0, terms).filter(j -> !localTerms.contains(names.get(j))))
            .toArray();
    counts = new int[sites];
    for (int row = 0; row < table.size(); row++) {
      counts[table.readings().site(row)]++;
    }
    products = new double[sites][terms + 1][terms + 1];
    for (int row = 0; row < table.size(); row++) {
      int site = table.readings().site(row);
      Table.addOuter(products[site], 1.0 / counts[site], row(row));
    }
  }

  double[] row(int row) {
    double[] values = new double[terms + 1];
    for (int j = 0; j < terms; j++) {
      values[j] = table.row(row)[column[j]];
    }
    values[terms] = table.residual(row) / table.residualScale();
    return values;
  }

  /** The mean squared residual, for local and global coefficients followed by −1. */
  static double loss(double[][] products, double[] coefficients) {
    double sum = 0;
    for (int j = 0; j < coefficients.length; j++) {
      sum += coefficients[j] * Vectors.dot(products[j], coefficients);
    }
    return sum;
  }
}
