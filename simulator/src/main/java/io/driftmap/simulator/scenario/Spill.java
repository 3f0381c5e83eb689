package io.driftmap.simulator.scenario;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Lets each response take in a share of its neighbours' mean. */
final class Spill {
  private static final int NEIGHBOURS = 8;
  private static final double SETTLED = 1e-7;

  private Spill() {}

  /** Solves y = own + lag × W y. */
  static double[] solve(double[] own, double lag, double[] xs, double[] ys) {
    List<Place> places =
        IntStream.range(0, own.length).mapToObj(s -> new Place(xs[s], ys[s])).toList();
    Map<Place, Integer> number = new HashMap<>();
    places.forEach(place -> number.put(place, number.size()));
    NeighbourGraph graph = NeighbourGraph.of(Geometry.PLANE, NEIGHBOURS, places);
    int[][] around =
        places.stream()
            .map(
                place ->
                    graph.neighbours(place).stream()
                        .mapToInt(other -> number.getOrDefault(other, 0))
                        .toArray())
            .toArray(int[][]::new);
    double[] y = own.clone();
    for (double left = 1; left > SETTLED; left *= Math.abs(lag)) {
      Arrays.setAll(
          y,
          s ->
              own[s]
                  + lag
                      * IntStream.of(around[s]).mapToDouble(other -> y[other]).average().orElse(0));
    }
    return y;
  }
}
