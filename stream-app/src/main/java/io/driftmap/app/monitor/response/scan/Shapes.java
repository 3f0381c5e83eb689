package io.driftmap.app.monitor.response.scan;

import io.driftmap.app.monitor.response.network.PlaceOrder;
import io.driftmap.app.monitor.response.network.SensorGraph;
import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Orders of a graph's sensors by their places, from which {@link Regions} are made. */
final class Shapes {
  private final SensorGraph graph;
  private final double[][] points;
  private final boolean[] reached;

  Shapes(SensorGraph graph) {
    this.graph = graph;
    reached = new boolean[graph.size()];
    points = new double[graph.size()][];
    Arrays.setAll(points, at -> graph.geometry().cartesian(graph.place(at)));
  }

  /** The sensors nearest to a centre, of those that the graph joins to it. */
  int[] disc(int centre, int size) {
    PriorityQueue<Long> frontier = new PriorityQueue<>();
    frontier.add(PlaceOrder.key(0, centre));
    reached[centre] = true;
    int[] disc = new int[size];
    int count = 0;
    while (count < size && !frontier.isEmpty()) {
      int next = frontier.remove().intValue();
      disc[count++] = next;
      for (int other : graph.neighbours(next)) {
        if (!reached[other]) {
          reached[other] = true;
          frontier.add(PlaceOrder.key(squaredDistance(points[other], points[centre]), other));
        }
      }
    }
    frontier.forEach(left -> reached[left.intValue()] = false);
    for (int at = 0; at < count; at++) {
      reached[disc[at]] = false;
    }
    return count == size ? disc : Arrays.copyOf(disc, count);
  }

  /** For each of so many directions, so many sensors from that side inwards. */
  void halfPlanes(int directions, int size, Consumer<int[]> sink) {
    double[] middle = new double[points[0].length];
    Arrays.stream(points).forEach(point -> Vectors.addScaled(middle, 1.0 / points.length, point));
    double[][] offsets =
        Arrays.stream(points).map(p -> Vectors.difference(p, middle)).toArray(double[][]::new);
    double[] first = project(offsets);
    double[] second = project(offsets);
    for (int direction = 0; direction < directions; direction++) {
      double cos = StrictMath.cos(2 * Math.PI * direction / directions);
      double sin = StrictMath.sin(2 * Math.PI * direction / directions);
      int[] order = IntStream.range(0, points.length).toArray();
      PlaceOrder.sort(order, 0, order.length, at -> cos * first[at] + sin * second[at]);
      sink.accept(Arrays.copyOf(order, size));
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

  private static double squaredDistance(double[] one, double[] other) {
    double sum = 0;
    for (int axis = 0; axis < one.length; axis++) {
      sum += (one[axis] - other[axis]) * (one[axis] - other[axis]);
    }
    return sum;
  }
}
