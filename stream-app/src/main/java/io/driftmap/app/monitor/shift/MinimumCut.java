package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Roster;
import java.util.Arrays;

/**
 * Chooses the stations that maximise their summed gains less the cost of each edge to a station not
 * chosen. That is a minimum cut (Greig, Porteous and Seheult, 1989), found here by pushing and
 * relabelling on the roster's own arrays.
 */
final class MinimumCut {
  private final Roster roster;
  private final double[] excess;

  /** By edge: the spare capacity from its lesser end, then from its greater. */
  private final double[] spare;

  private final int[] height;
  private final int[] queue;

  private MinimumCut(Roster roster, double[] gains, double[] costs) {
    this.roster = roster;
    this.excess = gains.clone();
    this.spare = new double[2 * costs.length];
    Arrays.setAll(spare, arc -> costs[arc / 2]);
    this.height = new int[gains.length];
    this.queue = new int[gains.length];
  }

  /** The best choice. No cost may be negative. */
  static boolean[] choose(Roster roster, double[] gains, double[] costs) {
    MinimumCut cut = new MinimumCut(roster, gains, costs);
    boolean moved = true;
    while (moved) {
      moved = cut.pushDownhill(cut.measureHeights());
    }
    boolean[] chosen = new boolean[gains.length];
    for (int at = 0; at < chosen.length; at++) {
      chosen[at] = cut.height[at] < 0;
    }
    return chosen;
  }

  /** Finds each station's distance from one that can still absorb flow; -1 if there is no way. */
  private int measureHeights() {
    int reached = 0;
    for (int at = 0; at < height.length; at++) {
      height[at] = excess[at] < 0 ? 0 : -1;
      if (height[at] == 0) {
        queue[reached++] = at;
      }
    }
    for (int next = 0; next < reached; next++) {
      int at = queue[next];
      for (int edge : roster.edgesAt(at)) {
        int other = roster.across(edge, at);
        if (height[other] < 0 && spare[arc(edge, other)] > 0) {
          height[other] = height[at] + 1;
          queue[reached++] = other;
        }
      }
    }
    return reached;
  }

  /** Pushes from the highest stations first, so that flow can go all the way down in one pass. */
  private boolean pushDownhill(int reached) {
    boolean moved = false;
    for (int next = reached - 1; next >= 0; next--) {
      int at = queue[next];
      for (int edge : roster.edgesAt(at)) {
        int other = roster.across(edge, at);
        double flow = Math.min(excess[at], spare[arc(edge, at)]);
        if (flow > 0 && height[other] >= 0 && height[other] == height[at] - 1) {
          excess[at] -= flow;
          excess[other] += flow;
          spare[arc(edge, at)] -= flow;
          spare[arc(edge, other)] += flow;
          moved = true;
        }
      }
    }
    return moved;
  }

  private int arc(int edge, int from) {
    return 2 * edge + (roster.from(edge) == from ? 0 : 1);
  }
}
