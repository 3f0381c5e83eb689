package io.driftmap.solver.field;

import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.linalg.SparseSymmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The roughness δ'Rδ = Σ_i ‖(I − P_i) δ‖² / k, where P_i projects on the planes over site i and its
 * k nearest, as in Zhang and Zha's (2004) local tangent space alignment. A little first-difference
 * penalty is added, so that only a constant costs nothing.
 */
final class PlaneRoughness {
  private static final double FIRST_DIFFERENCES = 0.03;

  /** A remote site lies on any plane, so its edges must not vanish. */
  private static final double LIGHTEST_EDGE = 0.1;

  /** As much as a few near edges: it cannot hide a shift, yet it steadies a small island. */
  private static final double BRIDGE = 5;

  private final Neighbourhoods graph;
  private final int[][] members;
  private final double[][][] slopes;
  private final double[] radii;
  private final SparseSymmetric.Builder matrix;

  private PlaneRoughness(Neighbourhoods graph) {
    this.graph = graph;
    int size = graph.sites.size();
    members = new int[size][];
    slopes = new double[size][][];
    radii = graph.radii();
    matrix = new SparseSymmetric.Builder(size);
    for (int site = 0; site < size; site++) {
      int[] nearest = graph.nearest[site];
      members[site] = Arrays.copyOf(nearest, nearest.length + 1);
      members[site][nearest.length] = site;
      slopes[site] =
          LocalPlane.slopes(
              LocalPlane.offsets(graph.sites, graph.sites.point(site), members[site]));
    }
  }

  static Smoothness of(Neighbourhoods graph, List<NeighbourGraph.Edge> bridges) {
    Map<Integer, List<Integer>> bridged = new HashMap<>();
    for (NeighbourGraph.Edge bridge : bridges) {
      int from = graph.sites.indexOf(bridge.from());
      int to = graph.sites.indexOf(bridge.to());
      bridged.computeIfAbsent(from, unused -> new ArrayList<>()).add(to);
      bridged.computeIfAbsent(to, unused -> new ArrayList<>()).add(from);
    }
    PlaneRoughness roughness = new PlaneRoughness(graph);
    int size = graph.sites.size();
    for (int site = 0; site < size; site++) {
      roughness.addRow(site, bridged.getOrDefault(site, List.of()));
    }
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new Smoothness(graph, roughness.matrix.build(), new Centring(new int[size], ones, ones));
  }

  private void addRow(int site, List<Integer> bridged) {
    addPlaneResidual(site, site);
    for (int centre : graph.nearestOf[site]) {
      addPlaneResidual(site, centre);
    }
    for (int other : graph.adjacent(site)) {
      double distance = graph.sites.distance(site, other);
      double reach = radii[site] * radii[other];
      double weight = reach > 0 ? StrictMath.exp(-distance * distance / reach) : 1;
      addDifference(site, other, Math.max(LIGHTEST_EDGE, weight));
    }
    for (int other : bridged) {
      addDifference(site, other, BRIDGE);
    }
    matrix.endRow();
  }

  /** Adds the site's row of I − P, where P projects on the planes around the centre. */
  private void addPlaneResidual(int site, int centre) {
    int[] around = members[centre];
    double[] along = slopes[centre][0];
    double[] across = slopes[centre][1];
    int own = Neighbourhoods.positionIn(around, site);
    double share = 1.0 / Math.max(1, around.length - 1);
    for (int i = 0; i < around.length; i++) {
      double projection = 1.0 / around.length + along[own] * along[i] + across[own] * across[i];
      matrix.add(around[i], share * ((i == own ? 1 : 0) - projection));
    }
  }

  private void addDifference(int site, int other, double weight) {
    double amount = FIRST_DIFFERENCES * weight / graph.nearest[site].length;
    matrix.add(site, amount);
    matrix.add(other, -amount);
  }
}
