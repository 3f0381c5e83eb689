package io.driftmap.solver.curve;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import io.driftmap.solver.regression.Offsets;
import io.driftmap.solver.regression.Table;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Removes a local linear trend over space from the response and from every term. */
public final class Trend {
  /** The kernel reaches this share of the sites. */
  private static final double REACH = 0.3;

  private Trend() {}

  /** The readings, with every value less its trend. */
  public static Readings removed(Readings readings) {
    int terms = readings.terms().size();
    double[][] sums = new double[readings.sites().size()][terms + 1];
    int[] counts = new int[sums.length];
    for (int row = 0; row < readings.size(); row++) {
      Vectors.addScaled(sums[readings.site(row)], 1, values(readings, row));
      counts[readings.site(row)]++;
    }
    Offsets offsets = new Offsets(readings.geometry(), readings.sites());
    double[][] trend =
        readings.sites().stream()
            .map(site -> smooth(offsets.from(site), sums, counts))
            .toArray(double[][]::new);
    Readings.Builder removed = Readings.builder(readings.geometry(), readings.terms());
    for (int row = 0; row < readings.size(); row++) {
      int site = readings.site(row);
      double[] left = Vectors.difference(values(readings, row), trend[site]);
      removed.add(
          readings.sensor(row),
          readings.sites().get(site),
          readings.time(row),
          left[terms],
          Arrays.copyOf(left, terms));
    }
    return removed.build();
  }

  private static double[] values(Readings readings, int row) {
    int terms = readings.terms().size();
    return IntStream.rangeClosed(0, terms)
        .mapToDouble(j -> j < terms ? readings.value(row, j) : readings.response(row))
        .toArray();
  }

  private static double[] smooth(double[][] offsets, double[][] sums, int[] counts) {
    double reach = Math.max(OrderStatistics.quantile(offsets[2], REACH), Double.MIN_NORMAL);
    double[][] gram = new double[3][3];
    double[][] cross = new double[sums[0].length][3];
    for (int s = 0; s < sums.length; s++) {
      double weight = 1 - offsets[2][s] / reach;
      if (weight > 0) {
        double[] plane = {1, offsets[0][s], offsets[1][s]};
        Table.addOuter(gram, weight * counts[s], plane);
        for (int j = 0; j < cross.length; j++) {
          Vectors.addScaled(cross[j], weight * sums[s][j], plane);
        }
      }
    }
    DenseCholesky factor = DenseCholesky.of(gram);
    return Arrays.stream(cross).mapToDouble(column -> factor.solve(column)[0]).toArray();
  }
}
