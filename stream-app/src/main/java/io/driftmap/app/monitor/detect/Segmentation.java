package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.SensorGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds which sensors a shift covers. For a given size, the likeliest set S under an Ising prior
 * (Besag, 1986) maximises size U(S) − size² I(S) / 2 − (a cost for each edge on its border), which
 * is a {@link MinimumCut}.
 */
final class Segmentation {
  /** The log prior odds against each edge on the border. */
  private static final double BORDER = 0.25;

  /** The log prior odds that a sensor is on the side on which the scan put it. */
  private static final double SCANNED = 1;

  /** What a moved sensor costs in a test, which is more, since many sets were tried. */
  private static final double PRICE = 1.5;

  /** The log odds that a patch needs if it is apart from the scanned region. */
  private static final double APART = 8;

  private Segmentation() {}

  /**
   * The best set near this one.
   *
   * @param evidence at one horizon, from residuals less the shift at {@code members}
   * @param variance the calibrated variance of its scores
   */
  static boolean[] refine(
      SensorGraph graph,
      Evidence evidence,
      boolean[] members,
      boolean[] scanned,
      double size,
      double variance) {
    double[] gains = new double[graph.size()];
    double[] costs = new double[graph.edges()];
    double square = size * size / variance;
    for (int at = 0; at < gains.length; at++) {
      double information = evidence.linked[at] + evidence.ridged[at];
      gains[at] =
          size * evidence.scores[at] / variance
              + (members[at] ? 0.5 : -0.5) * square * information
              + (scanned[at] ? SCANNED : -SCANNED);
    }
    for (int edge = 0; edge < costs.length; edge++) {
      int from = graph.from(edge);
      int to = graph.to(edge);
      // A bonus for two members is half a bonus for each, less that half if they are parted.
      double half = evidence.shared.length == 0 ? 0 : square * evidence.shared[edge] / 2;
      gains[from] += members[to] ? -half : half;
      gains[to] += members[from] ? -half : half;
      costs[edge] = Math.max(0, half + BORDER);
    }
    return patches(graph, MinimumCut.choose(graph, gains, costs), scanned, gains, costs);
  }

  /** The best set near a region, or near the rest if that moved more, from independent scores. */
  static boolean[] ofIndependent(
      SensorGraph graph, Evidence evidence, boolean[] region, double variance) {
    boolean[] rest = complement(region);
    boolean[] scanned =
        Math.abs(evidence.total(rest).size()) > Math.abs(evidence.total(region).size())
            ? rest
            : region;
    return refine(
        graph,
        evidence,
        new boolean[region.length],
        scanned,
        evidence.total(scanned).size(),
        variance);
  }

  /** In deviance: how much less likely, a priori, a set is than the region that was scanned. */
  static double price(SensorGraph graph, boolean[] members, boolean[] scanned) {
    double longer = 0;
    for (int edge = 0; edge < graph.edges(); edge++) {
      longer += members[graph.from(edge)] != members[graph.to(edge)] ? 1 : 0;
      longer -= scanned[graph.from(edge)] != scanned[graph.to(edge)] ? 1 : 0;
    }
    long moved =
        IntStream.range(0, members.length).filter(at -> members[at] != scanned[at]).count();
    return 2 * (PRICE * moved + BORDER * Math.max(0, longer));
  }

  static int count(boolean[] members) {
    int count = 0;
    for (boolean member : members) {
      count += member ? 1 : 0;
    }
    return count;
  }

  static boolean[] complement(boolean[] members) {
    boolean[] others = new boolean[members.length];
    for (int at = 0; at < others.length; at++) {
      others[at] = !members[at];
    }
    return others;
  }

  /** Keeps the connected patches that touch the scanned region, or are certain by themselves. */
  private static boolean[] patches(
      SensorGraph graph, boolean[] chosen, boolean[] scanned, double[] gains, double[] costs) {
    boolean[] kept = new boolean[chosen.length];
    boolean[] seen = new boolean[chosen.length];
    for (int first = 0; first < chosen.length; first++) {
      if (!chosen[first] || seen[first]) {
        continue;
      }
      List<Integer> patch = new ArrayList<>(List.of(first));
      seen[first] = true;
      double gain = 0;
      for (int next = 0; next < patch.size(); next++) {
        int at = patch.get(next);
        gain += gains[at];
        for (int slot = 0; slot < graph.neighbours(at).length; slot++) {
          int other = graph.neighbours(at)[slot];
          gain -= chosen[other] ? 0 : costs[graph.edgesAt(at)[slot]];
          if (chosen[other] && !seen[other]) {
            seen[other] = true;
            patch.add(other);
          }
        }
      }
      if (patch.stream().anyMatch(at -> scanned[at]) || (gain > APART && patch.size() > 1)) {
        patch.forEach(at -> kept[at] = true);
      }
    }
    return kept;
  }
}
