package io.driftmap.app.monitor.scan;

import io.driftmap.app.monitor.network.SensorGraph;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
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

  /** Beyond this many sensors, the discs overlap less. */
  private static final int DENSE_SENSORS = 512;

  final SensorGraph graph;

  /** The sizes that are tested, ascending. */
  final int[] sizes;

  final List<Nest> nests = new ArrayList<>();

  /**
   * An order of sensors whose every beginning is a region.
   *
   * @param borders for each size that it reaches, the share of that region's edges on its border
   * @param firstSize the index of the least size that is tested
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Nest(int[] sensors, float[] borders, int firstSize) {}

  private final double[][] points;
  private final boolean[] inside;

  Regions(SensorGraph graph, double overlap) {
    this.graph = graph;
    int count = graph.size();
    int half = count < 3 ? 0 : count / 2;
    sizes =
        IntStream.iterate(
                1, size -> size <= half, size -> Math.max(size + 1, (int) (GROWTH * size)))
            .toArray();
    inside = new boolean[count];
    points = new double[count][];
    Arrays.setAll(points, at -> graph.geometry().cartesian(graph.place(at)));
    if (half == 0) {
      return;
    }
    Integer[] order = IntStream.range(0, count).boxed().toArray(Integer[]::new);
    sortByPlace(order, 0, count);
    double smallest = Math.max(1, count > DENSE_SENSORS ? overlap / 8 : overlap);
    for (int rank = 0; rank < count; rank++) {
      add(disc(order[rank], (int) Math.min(half, smallest * Integer.lowestOneBit(rank + 1))), 0);
    }
    addHalfPlanes(half);
  }

  /** The share of these sensors' edges that lead to others, among sensors that have reported. */
  static double border(SensorGraph graph, BitSet members, IntPredicate reported) {
    double all = 0;
    double cut = 0;
    for (int at = members.nextSetBit(0); at >= 0; at = members.nextSetBit(at + 1)) {
      for (int edge : graph.edgesAt(at)) {
        int other = graph.from(edge) + graph.to(edge) - at;
        if (reported.test(at) && reported.test(other)) {
          all += graph.weight(edge);
          cut += members.get(other) ? 0 : graph.weight(edge);
        }
      }
    }
    return all > 0 ? cut / all : 1;
  }

  private void sortByPlace(Integer[] order, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int axis =
        IntStream.range(0, points[0].length)
            .boxed()
            .max(Comparator.comparingDouble(one -> width(order, from, to, one)))
            .orElseThrow();
    Arrays.sort(order, from, to, Comparator.comparingDouble(at -> points[at][axis]));
    sortByPlace(order, from, (from + to) / 2);
    sortByPlace(order, (from + to) / 2, to);
  }

  private double width(Integer[] order, int from, int to, int axis) {
    var range =
        Arrays.stream(order, from, to).mapToDouble(at -> points[at][axis]).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  /** The sensors nearest to a centre, of those that the graph joins to it. */
  private int[] disc(int centre, int size) {
    record Candidate(int sensor, double distance) {}
    PriorityQueue<Candidate> frontier =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::distance).thenComparingInt(Candidate::sensor));
    frontier.add(new Candidate(centre, 0));
    inside[centre] = true;
    IntStream.Builder taken = IntStream.builder();
    for (int count = 0; count < size && !frontier.isEmpty(); count++) {
      int next = frontier.remove().sensor;
      taken.add(next);
      for (int other : graph.neighbours(next)) {
        if (!inside[other]) {
          inside[other] = true;
          frontier.add(
              new Candidate(
                  other, Vectors.norm(Vectors.difference(points[other], points[centre]))));
        }
      }
    }
    int[] disc = taken.build().toArray();
    frontier.forEach(left -> inside[left.sensor] = false);
    Arrays.stream(disc).forEach(at -> inside[at] = false);
    return disc;
  }

  private void addHalfPlanes(int half) {
    double[] middle = new double[points[0].length];
    Arrays.stream(points).forEach(point -> Vectors.addScaled(middle, 1.0 / points.length, point));
    double[][] offsets =
        Arrays.stream(points).map(p -> Vectors.difference(p, middle)).toArray(double[][]::new);
    double[] first = project(offsets);
    double[] second = project(offsets);
    // Smaller ones are much like discs.
    int firstSize = (int) Arrays.stream(sizes).filter(size -> size < Math.max(3, half / 8)).count();
    int directions = Math.min(DIRECTIONS, points.length);
    for (int direction = 0; direction < directions; direction++) {
      double cos = StrictMath.cos(2 * Math.PI * direction / directions);
      double sin = StrictMath.sin(2 * Math.PI * direction / directions);
      add(
          IntStream.range(0, points.length)
              .boxed()
              .sorted(Comparator.comparingDouble(at -> cos * first[at] + sin * second[at]))
              .limit(half)
              .mapToInt(Integer::intValue)
              .toArray(),
          firstSize);
    }
  }

  /** The points' coordinates towards the farthest of them, which are then taken out of them. */
  private static double[] project(double[][] offsets) {
    double[] axis =
        Arrays.stream(offsets).max(Comparator.comparingDouble(Vectors::norm)).orElseThrow().clone();
    double norm = Vectors.norm(axis);
    Vectors.scale(axis, norm > 0 ? 1 / norm : 0);
    double[] along = Arrays.stream(offsets).mapToDouble(p -> Vectors.dot(p, axis)).toArray();
    for (int at = 0; at < offsets.length; at++) {
      Vectors.addScaled(offsets[at], -along[at], axis);
    }
    return along;
  }

  private void add(int[] sensors, int firstSize) {
    float[] borders =
        new float[(int) Arrays.stream(sizes).filter(size -> size <= sensors.length).count()];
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
        borders[next++] = all > 0 ? (float) (cut / all) : 1;
      }
    }
    Arrays.stream(sensors).forEach(at -> inside[at] = false);
    nests.add(new Nest(sensors, borders, firstSize));
  }
}
