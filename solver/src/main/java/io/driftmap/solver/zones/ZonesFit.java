package io.driftmap.solver.zones;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.regression.Estimate;
import io.driftmap.solver.regression.Periods;
import io.driftmap.solver.regression.Sandwich;
import io.driftmap.solver.regression.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Zones, with the weighted least squares fit on them. The fitted mean is the sum over terms of
 * coefficient × (value − centre).
 *
 * @param membership each sensor's zone, as an index of {@code zones}
 * @param zones each zone's coefficient for every term; a global term's is the same in all
 * @param psi the decay of the pair weights that won
 */
public record ZonesFit(
    SortedMap<String, Integer> membership,
    List<Map<String, Estimate>> zones,
    Map<String, Double> centres,
    double psi,
    double bic) {
  static ZonesFit of(Moments data, Partition partition, double psi) {
    Table table = data.table;
    SortedMap<String, Integer> membership = new TreeMap<>();
    Periods periods = new Periods(table.readings());
    int size = (partition.count - 1) * data.local + data.terms;
    Sandwich covariance = new Sandwich(size, periods);
    double[] design = new double[size];
    for (int row = 0; row < table.size(); row++) {
      int site = table.readings().site(row);
      int zone = partition.zone[site];
      membership.put(table.readings().sensor(row), zone);
      double[] values = data.row(row);
      Arrays.fill(design, 0);
      for (int j = 0; j < data.terms; j++) {
        design[unknown(data, partition, zone, j)] = values[j];
      }
      double residual =
          periods.count() == 0
              ? Math.sqrt(partition.variance * table.size() / Math.max(1, table.size() - size))
              : Vectors.dot(values, partition.coefficients[zone]);
      covariance.add(row, design, residual / data.counts[site], 1.0 / data.counts[site]);
    }
    List<Map<String, Estimate>> zones = new ArrayList<>();
    Map<String, Double> centres = new LinkedHashMap<>();
    for (int zone = 0; zone < partition.count; zone++) {
      Map<String, Estimate> estimates = new LinkedHashMap<>();
      for (int j = 0; j < data.terms; j++) {
        int column = data.column[j];
        double[] contrast = new double[size];
        contrast[unknown(data, partition, zone, j)] = table.residualScale() / table.scale(column);
        double value =
            (table.pooled(column) + table.residualScale() * partition.coefficients[zone][j])
                / table.scale(column);
        estimates.put(
            table.names().get(column), periods.estimate(value, covariance.error(contrast)));
        centres.put(table.names().get(column), table.centre(column));
      }
      zones.add(Collections.unmodifiableMap(estimates));
    }
    return new ZonesFit(
        Collections.unmodifiableSortedMap(membership),
        List.copyOf(zones),
        Collections.unmodifiableMap(centres),
        psi,
        partition.bic + 2 * StrictMath.log(table.residualScale()));
  }

  private static int unknown(Moments data, Partition partition, int zone, int term) {
    return (term < data.local ? zone : partition.count - 1) * data.local + term;
  }
}
