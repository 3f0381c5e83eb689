package io.driftmap.app.monitor.response.change;

import io.driftmap.app.monitor.response.network.SensorGraph;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Chooses the sensors that maximise their summed gains less the cost of each edge to a sensor not
 * chosen. That is a minimum cut (Greig, Porteous and Seheult, 1989), found here by Goldberg and
 * Tarjan's pushing and relabelling. Only sensors with a surplus are visited, so the work stays
 * about the region, but for a few searches that set every height right.
 */
final class MinimumCut {
  private final SensorGraph graph;
  private final double[] excess;

  /** By edge: the spare capacity from its lesser end, then from its greater. */
  private final double[] spare;

  /**
   * No more than the distance from a sensor that can absorb flow; their number if there is none.
   */
  private final int[] height;

  private final int[] queue;

  private MinimumCut(SensorGraph graph, double[] gains, double[] costs) {
    this.graph = graph;
    this.excess = gains.clone();
    this.spare = new double[2 * costs.length];
    Arrays.setAll(spare, arc -> costs[arc / 2]);
    this.height = new int[gains.length];
    this.queue = new int[gains.length];
  }

  /** The best choice. No cost may be negative. */
  static boolean[] choose(SensorGraph graph, double[] gains, double[] costs) {
    MinimumCut cut = new MinimumCut(graph, gains, costs);
    while (cut.drain(cut.measureHeights())) {}
    boolean[] chosen = new boolean[gains.length];
    for (int at = 0; at < chosen.length; at++) {
      chosen[at] = cut.height[at] == chosen.length;
    }
    return chosen;
  }

  /** Sets each height to that distance, and queues the sensors that have one, the nearest first. */
  private int measureHeights() {
    int reached = 0;
    for (int at = 0; at < height.length; at++) {
      height[at] = excess[at] < 0 ? 0 : height.length;
      if (height[at] == 0) {
        queue[reached++] = at;
      }
    }
    for (int next = 0; next < reached; next++) {
      int at = queue[next];
      int[] neighbours = graph.neighbours(at);
      for (int slot = 0; slot < neighbours.length; slot++) {
        int other = neighbours[slot];
        if (height[other] == height.length && spare[arc(graph.edgesAt(at)[slot], other, at)] > 0) {
          height[other] = height[at] + 1;
          queue[reached++] = other;
        }
      }
    }
    return reached;
  }

  /** Moves surpluses on, the highest first, for about the cost of a search. False if none can. */
  private boolean drain(int reached) {
    Deque<Integer> active = new ArrayDeque<>();
    for (int next = reached - 1; next >= 0; next--) {
      if (excess[queue[next]] > 0) {
        active.add(queue[next]);
      }
    }
    boolean any = !active.isEmpty();
    for (int visits = active.size() + reached; visits > 0 && !active.isEmpty(); visits--) {
      discharge(active.remove(), active);
    }
    return any;
  }

  /** Pushes a sensor's surplus downhill. If some is left, it is raised, and waits its turn. */
  private void discharge(int at, Deque<Integer> active) {
    int[] neighbours = graph.neighbours(at);
    int[] edges = graph.edgesAt(at);
    int lowest = height.length;
    for (int slot = 0; slot < neighbours.length && excess[at] > 0; slot++) {
      int other = neighbours[slot];
      int arc = arc(edges[slot], at, other);
      if (spare[arc] > 0 && height[other] < height[at]) {
        double flow = Math.min(excess[at], spare[arc]);
        if (excess[other] <= 0 && excess[other] + flow > 0) {
          active.add(other);
        }
        excess[at] -= flow;
        excess[other] += flow;
        spare[arc] -= flow;
        spare[arc ^ 1] += flow;
      } else if (spare[arc] > 0) {
        lowest = Math.min(lowest, height[other]);
      }
    }
    if (excess[at] > 0) {
      height[at] = Math.min(height.length, lowest + 1);
      if (height[at] < height.length) {
        active.add(at);
      }
    }
  }

  private static int arc(int edge, int from, int to) {
    return 2 * edge + (from < to ? 0 : 1);
  }
}
