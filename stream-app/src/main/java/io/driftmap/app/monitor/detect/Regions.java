package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.SensorGraph;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The regions that are scanned, as {@link NestedRegions}: discs that grow about a sensor, as in
 * Kulldorff's scan statistic (1997), and half-planes that sweep across the network. None holds over
 * half the sensors, since the rest then show the same contrast.
 */
final class Regions {
  /** A region has at least this many sensors, and this share of them. */
  static final int LEAST_SENSORS = 3;

  private static final double LEAST_SHARE = 1 / 256.0;
  private static final int DIRECTIONS = 24;
  private static final int MOST_CENTRES = 512;

  /** The discs of any one size cover the network about this many times. */
  private static final int OVERLAP = 16;

  final SensorGraph graph;
  final int leastSize;
  final ScannedRegions scanned;
  private final List<NestedRegions> nests = new ArrayList<>();

  /** In any one region. */
  int mostEdges;

  /** Keeps the regions of the latest graph, for all of a network's detectors. */
  static final class Cache {
    private @Nullable Regions latest;

    Regions of(SensorGraph graph) {
      if (latest == null || !latest.graph.equals(graph)) {
        latest = new Regions(graph);
      }
      return latest;
    }
  }

  private Regions(SensorGraph graph) {
    this.graph = graph;
    int size = graph.size();
    leastSize = Math.max(LEAST_SENSORS, (int) (LEAST_SHARE * size));
    if (size >= 2 * leastSize) {
      addAll(size);
    }
    scanned = new ScannedRegions(nests, leastSize, size);
  }

  private void addAll(int size) {
    double[][] points = new double[size][];
    Arrays.setAll(points, at -> graph.geometry().cartesian(graph.place(at)));
    double[] middle = new double[points[0].length];
    Arrays.stream(points).forEach(point -> Vectors.addScaled(middle, 1.0 / size, point));
    Arrays.setAll(points, at -> Vectors.difference(points[at], middle));
    addDiscs(points);
    addHalfPlanes(points);
  }

  /** Among all, the region with the largest U² / I for a shift of this sign; see {@link Sweep}. */
  boolean[] likeliest(Evidence evidence, double sign) {
    double[] lost = new double[mostEdges + 1];
    double share = 1.0 / graph.size();
    NestedRegions best = null;
    int length = 0;
    double most = 0;
    for (NestedRegions nest : nests) {
      accumulate(evidence.shared, nest.edges, lost);
      double score = 0;
      double linked = 0;
      double ridged = 0;
      for (int size = 1; size <= nest.sensors.length; size++) {
        int sensor = nest.sensors[size - 1];
        score += sign * evidence.scores[sensor];
        linked += evidence.linked[sensor];
        ridged += evidence.ridged[sensor];
        double information = linked - 2 * lost[nest.edgeCounts[size]] + (1 - share * size) * ridged;
        if (score * score > most * information
            && score > 0
            && information > 0
            && size >= leastSize) {
          most = score * score / information;
          best = nest;
          length = size;
        }
      }
    }
    return best == null ? new boolean[graph.size()] : best.members(length, graph.size());
  }

  private static void accumulate(double[] byEdge, int[] edges, double[] sums) {
    double sum = 0;
    for (int i = 0, count = byEdge.length == 0 ? 0 : edges.length; i < count; i++) {
      sum += byEdge[edges[i]];
      sums[i + 1] = sum;
    }
  }

  /** Each centre is the sensor farthest from those before it, and has smaller discs than they. */
  private void addDiscs(double[][] points) {
    double[] nearest = Arrays.stream(points).mapToDouble(p -> Vectors.dot(p, p)).toArray();
    double[] distances = new double[points.length];
    for (int count = 1; count <= Math.min(points.length, MOST_CENTRES); count++) {
      double[] centre = points[largest(nearest)];
      for (int at = 0; at < points.length; at++) {
        distances[at] = 0;
        for (int axis = 0; axis < centre.length; axis++) {
          distances[at] += (points[at][axis] - centre[axis]) * (points[at][axis] - centre[axis]);
        }
        nearest[at] = count == 1 ? distances[at] : Math.min(nearest[at], distances[at]);
      }
      add(distances, Math.min(points.length / 2, OVERLAP * points.length / count));
    }
  }

  private void addHalfPlanes(double[][] points) {
    double[] first = project(points);
    double[] second = project(points);
    double[] along = new double[points.length];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      double cos = StrictMath.cos(2 * Math.PI * direction / DIRECTIONS);
      double sin = StrictMath.sin(2 * Math.PI * direction / DIRECTIONS);
      Arrays.setAll(along, at -> cos * first[at] + sin * second[at]);
      add(along, points.length / 2);
    }
  }

  /** The points' coordinates towards the farthest of them, which are then taken out of them. */
  private static double[] project(double[][] points) {
    double[] norms = Arrays.stream(points).mapToDouble(Vectors::norm).toArray();
    int farthest = largest(norms);
    double[] axis = points[farthest].clone();
    Vectors.scale(axis, norms[farthest] > 0 ? 1 / norms[farthest] : 0);
    double[] along = Arrays.stream(points).mapToDouble(p -> Vectors.dot(p, axis)).toArray();
    for (int at = 0; at < points.length; at++) {
      Vectors.addScaled(points[at], -along[at], axis);
    }
    return along;
  }

  private void add(double[] keys, int length) {
    double last = OrderStatistics.quantile(keys, Math.min(1, (double) length / keys.length));
    int[] order =
        IntStream.range(0, keys.length)
            .filter(at -> keys[at] <= last)
            .boxed()
            .sorted(Comparator.comparingDouble(at -> keys[at]))
            .limit(length)
            .mapToInt(Integer::intValue)
            .toArray();
    NestedRegions nest = new NestedRegions(graph, order);
    nests.add(nest);
    mostEdges = Math.max(mostEdges, nest.edges.length);
  }

  static int largest(double[] values) {
    int largest = 0;
    for (int at = 1; at < values.length; at++) {
      largest = values[at] > values[largest] ? at : largest;
    }
    return largest;
  }
}
