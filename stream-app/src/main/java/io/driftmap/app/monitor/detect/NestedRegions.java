package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.SensorGraph;
import java.util.Arrays;

/** An order of sensors whose every beginning is a region, with the edges inside each. */
final class NestedRegions {
  final int[] sensors;

  /** The edges, in the order in which both their ends come inside. */
  final int[] edges;

  /** By size: how many of those edges the region has. */
  final int[] edgeCounts;

  NestedRegions(SensorGraph graph, int[] sensors) {
    this.sensors = sensors;
    edgeCounts = new int[sensors.length + 1];
    byte[] inside = new byte[graph.size()];
    int[] found = new int[Arrays.stream(sensors).map(at -> graph.edgesAt(at).length).sum() + 1];
    int count = 0;
    for (int size = 1; size <= sensors.length; size++) {
      int[] neighbours = graph.neighbours(sensors[size - 1]);
      int[] own = graph.edgesAt(sensors[size - 1]);
      for (int slot = 0; slot < neighbours.length; slot++) {
        // No branch, since none could be predicted.
        found[count] = own[slot];
        count += inside[neighbours[slot]];
      }
      inside[sensors[size - 1]] = 1;
      edgeCounts[size] = count;
    }
    edges = Arrays.copyOf(found, count);
  }

  /** The region of this size, among so many sensors. */
  boolean[] members(int size, int all) {
    boolean[] members = new boolean[all];
    Arrays.stream(sensors, 0, size).forEach(sensor -> members[sensor] = true);
    return members;
  }
}
