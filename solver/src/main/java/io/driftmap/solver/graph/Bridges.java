package io.driftmap.solver.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Joins a graph's components by the shortest edges, with Borůvka's algorithm. */
final class Bridges {
  private record Crossing(double separation, Vertex from, Vertex to) {
    NeighbourGraph.Edge edge() {
      return from.place.compareTo(to.place) < 0
          ? new NeighbourGraph.Edge(from.place, to.place)
          : new NeighbourGraph.Edge(to.place, from.place);
    }
  }

  private static final Comparator<Crossing> SHORTEST =
      Comparator.comparingDouble(Crossing::separation)
          .thenComparing(crossing -> crossing.edge().from())
          .thenComparing(crossing -> crossing.edge().to());

  private final List<Vertex> vertices;
  private final Map<Vertex, Integer> index = new HashMap<>();
  private final int[] parent;
  private int components;

  private Bridges(List<Vertex> vertices) {
    this.vertices = vertices;
    components = vertices.size();
    parent = IntStream.range(0, components).toArray();
    vertices.forEach(vertex -> index.put(vertex, index.size()));
    for (Vertex vertex : vertices) {
      for (Vertex neighbour : vertex.neighbours) {
        join(vertex, neighbour);
      }
    }
  }

  static List<NeighbourGraph.Edge> of(List<Vertex> vertices, KdTree tree) {
    Bridges forest = new Bridges(vertices);
    List<Crossing> chosen = new ArrayList<>();
    while (forest.components > 1) {
      for (Crossing crossing : forest.shortestCrossings(tree)) {
        if (forest.join(crossing.from(), crossing.to())) {
          chosen.add(crossing);
        }
      }
    }
    return chosen.stream().sorted(SHORTEST).map(Crossing::edge).toList();
  }

  private Iterable<Crossing> shortestCrossings(KdTree tree) {
    Map<Vertex, Integer> labels = new HashMap<>();
    vertices.forEach(vertex -> labels.put(vertex, root(vertex)));
    tree.label(labels);
    Map<Integer, Crossing> shortest = new TreeMap<>();
    for (Vertex vertex : vertices) {
      int own = root(vertex);
      Crossing best = shortest.get(own);
      Nearest nearest = new Nearest(1);
      tree.searchOutside(
          vertex,
          own,
          labels,
          best == null ? Double.POSITIVE_INFINITY : best.separation(),
          nearest);
      for (Vertex found : nearest.vertices()) {
        Crossing crossing = new Crossing(nearest.reach(), vertex, found);
        if (best == null || SHORTEST.compare(crossing, best) < 0) {
          shortest.put(own, crossing);
        }
      }
    }
    return shortest.values();
  }

  private boolean join(Vertex a, Vertex b) {
    int rootA = root(a);
    int rootB = root(b);
    if (rootA == rootB) {
      return false;
    }
    parent[rootA] = rootB;
    components--;
    return true;
  }

  private int root(Vertex vertex) {
    int at = index.getOrDefault(vertex, 0);
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
