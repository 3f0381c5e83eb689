package io.driftmap.app.monitor.response.scan;

import io.driftmap.app.monitor.response.network.PlaceOrder;
import io.driftmap.app.monitor.response.network.SensorGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The regions that are scanned: discs that grow about a sensor, as in Kulldorff's (1997) scan
 * statistic, and half-planes that sweep across the network. None holds over half the sensors, since
 * the rest then show the same contrast.
 *
 * <p>Centres are taken in the order of a k-d tree, and one in 2^j has discs 2^j times as large. So
 * the discs of each size cover the network equally often, and all cost n log n sums.
 */
final class Regions {
  private static final int DIRECTIONS = 32;

  /** Each size that is tested is this many times the last. */
  private static final double GROWTH = 1.08;

  /** Beyond this many sensors, the discs overlap less in proportion, down to an eighth as much. */
  private static final int DENSE_SENSORS = 128;

  final SensorGraph graph;

  /** The sizes that are tested, ascending. */
  final int[] sizes;

  /**
   * The sensors in the order of a k-d tree. Nests hold ranks in it, so that a disc is near in
   * memory.
   */
  final int[] byPlace;

  final List<Nest> nests = new ArrayList<>();

  /**
   * An order of sensors whose beginning at each of the sizes is a region.
   *
   * @param borders for each size that it reaches, the share of that region's edges on its border
   * @param firstSize the index of the least size that is tested
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Nest(int[] ranks, float[] borders, int firstSize) {}

  Regions(SensorGraph graph, double overlap) {
    this.graph = graph;
    int count = graph.size();
    int half = count < 3 ? 0 : count / 2;
    sizes =
        IntStream.iterate(
                1, size -> size <= half, size -> Math.max(size + 1, (int) (GROWTH * size)))
            .toArray();
    byPlace =
        PlaceOrder.of(graph.geometry(), IntStream.range(0, count).mapToObj(graph::place).toList());
    if (half > 0) {
      Shapes shapes = new Shapes(graph);

      int[] ranks = new int[count];
      IntStream.range(0, count).forEach(rank -> ranks[byPlace[rank]] = rank);
      boolean[] inside = new boolean[count];
      double smallest =
          Math.max(1, overlap * Math.max(1 / 8.0, Math.min(1, (double) DENSE_SENSORS / count)));
      for (int rank = 0; rank < count; rank++) {
        add(
            shapes.disc(
                byPlace[rank], (int) Math.min(half, smallest * Integer.lowestOneBit(rank + 1))),
            0,
            ranks,
            inside);
      }
      // Smaller half planes are much like discs.
      int firstSize =
          (int) Arrays.stream(sizes).filter(size -> size < Math.max(3, half / 8)).count();
      shapes.halfPlanes(
          Math.min(DIRECTIONS, count), half, sensors -> add(sensors, firstSize, ranks, inside));
    }
  }

  /** The share of these sensors' edges that lead to others, among sensors with any information. */
  static double border(SensorGraph graph, BitSet members, float[] information) {
    double all = 0;
    double cut = 0;
    for (int at = members.nextSetBit(0); at >= 0; at = members.nextSetBit(at + 1)) {
      int[] neighbours = graph.neighbours(at);
      int[] edges = graph.edgesAt(at);
      for (int slot = 0; slot < neighbours.length && information[at] > 0; slot++) {
        if (information[neighbours[slot]] > 0) {
          all += graph.weight(edges[slot]);
          cut += members.get(neighbours[slot]) ? 0 : graph.weight(edges[slot]);
        }
      }
    }
    return all > 0 ? cut / all : 1;
  }

  private void add(int[] sensors, int firstSize, int[] ranks, boolean[] inside) {
    int found = Arrays.binarySearch(sizes, sensors.length);
    float[] borders = new float[found < 0 ? -found - 1 : found + 1];
    if (borders.length <= firstSize) {
      return;
    }
    int[] own = new int[sizes[borders.length - 1]];
    Arrays.setAll(own, at -> ranks[sensors[at]]);
    double all = 0;
    double cut = 0;
    for (int count = 0, next = 0; next < borders.length; ) {
      int sensor = sensors[count++];
      inside[sensor] = true;
      for (int edge : graph.edgesAt(sensor)) {
        all += graph.weight(edge);
        cut +=
            inside[graph.from(edge) + graph.to(edge) - sensor]
                ? -graph.weight(edge)
                : graph.weight(edge);
      }
      if (count == sizes[next]) {
        // Between two sizes the order is free.
        Arrays.sort(own, next == 0 ? 0 : sizes[next - 1], count);
        borders[next++] = all > 0 ? (float) (cut / all) : 1;
      }
    }
    Arrays.stream(sensors).forEach(at -> inside[at] = false);
    nests.add(new Nest(own, borders, firstSize));
  }
}
