package io.driftmap.solver.spillover;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import io.driftmap.solver.regression.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The operator W: the mean over a site's nearest sites among those of the same time step. */
final class Neighbours {
  private Neighbours() {}

  /**
   * For each row, Wy and then W of each term. A row whose step has no other site gets an empty
   * array.
   */
  static double[][] means(Table table, int k) {
    Readings readings = table.readings();
    long step = step(readings, k);
    double[][] means = new double[table.size()][];
    NeighbourGraph graph = NeighbourGraph.of(readings.geometry(), k, List.of());
    int to = 0;
    for (int from = 0; from < means.length; from = to) {
      long current = Math.floorDiv(readings.time(from), step);
      Map<Place, List<Integer>> present = new HashMap<>();
      for (; to < means.length && Math.floorDiv(readings.time(to), step) == current; to++) {
        present
            .computeIfAbsent(readings.sites().get(readings.site(to)), unused -> new ArrayList<>())
            .add(to);
      }
      if (!graph.places().equals(present.keySet())) {
        graph = NeighbourGraph.of(readings.geometry(), k, present.keySet());
      }
      for (Map.Entry<Place, List<Integer>> site : present.entrySet()) {
        double[] mean = mean(table, graph.neighbours(site.getKey()), present);
        site.getValue().forEach(row -> means[row] = mean);
      }
    }
    return means;
  }

  private static double[] mean(Table table, List<Place> around, Map<Place, List<Integer>> present) {
    double[] mean = new double[around.isEmpty() ? 0 : table.width()];
    for (Place place : around) {
      List<Integer> rows = present.getOrDefault(place, List.of());
      double share = 1.0 / rows.size() / around.size();
      for (int row : rows) {
        double response = mean[0] + share * table.response(row);
        Vectors.addScaled(mean, share, table.row(row));
        mean[0] = response;
      }
    }
    return mean;
  }

  /** Sensors that do not report at the same instants share a step of their usual interval. */
  private static long step(Readings readings, int k) {
    int times = 1;
    for (int i = 1; i < readings.size(); i++) {
      times += readings.time(i) == readings.time(i - 1) ? 0 : 1;
    }
    if (readings.size() / times
        > Math.max(Math.min(k, readings.sites().size() - 1), readings.sites().size() / 2)) {
      return 1;
    }
    Map<String, Long> last = new HashMap<>();
    List<Long> intervals = new ArrayList<>();
    for (int i = 0; i < readings.size(); i++) {
      Long before = last.put(readings.sensor(i), readings.time(i));
      if (before != null) {
        intervals.add(readings.time(i) - before);
      }
    }
    return Math.max(
        1,
        (long) OrderStatistics.median(intervals.stream().mapToDouble(Long::doubleValue).toArray()));
  }
}
