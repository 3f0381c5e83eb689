package io.driftmap.solver.field;

import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows a changing set of sites. While they stay the same, the roughness matrix and its factors
 * are kept; when they change, the graph is updated in place. The answer is always the one that a
 * rebuild would give.
 */
final class RollingGraph {
  private final FieldModel model;
  private @Nullable NeighbourGraph graph;
  private @Nullable Smoothness smoothness;

  RollingGraph(FieldModel model) {
    this.model = model;
  }

  Smoothness over(Sites sites, int k) {
    if (graph == null || graph.k() != k || graph.geometry() != sites.geometry) {
      graph = NeighbourGraph.of(sites.geometry, k, sites.sorted);
    } else if (smoothness != null && smoothness.sites() == sites) {
      return smoothness;
    } else {
      update(graph, sites);
    }
    smoothness = Smoothness.of(model, sites, graph);
    return smoothness;
  }

  private static void update(NeighbourGraph graph, Sites sites) {
    sites.sorted.forEach(graph::add);
    for (Place place : List.copyOf(graph.places())) {
      if (sites.indexOf(place) < 0) {
        graph.remove(place);
      }
    }
  }
}
