package io.driftmap.solver.graph;

import java.util.Arrays;

/** The best few vertices offered so far: nearest first, with ties in the order of their places. */
final class Nearest {
  private final Vertex[] vertices;
  private final double[] separations;
  private int size;

  Nearest(int capacity) {
    vertices = new Vertex[capacity];
    separations = new double[capacity];
  }

  /** The separation beyond which no vertex can enter. */
  double reach() {
    return size < vertices.length ? Double.POSITIVE_INFINITY : separations[size - 1];
  }

  void offer(Vertex vertex, double separation) {
    if (size == vertices.length && !beats(vertex, separation, size - 1)) {
      return;
    }
    int slot = size < vertices.length ? size++ : size - 1;
    for (; slot > 0 && beats(vertex, separation, slot - 1); slot--) {
      vertices[slot] = vertices[slot - 1];
      separations[slot] = separations[slot - 1];
    }
    vertices[slot] = vertex;
    separations[slot] = separation;
  }

  Vertex[] vertices() {
    return size == vertices.length ? vertices : Arrays.copyOf(vertices, size);
  }

  private boolean beats(Vertex vertex, double separation, int slot) {
    return separation < separations[slot]
        || (separation == separations[slot] && vertex.place.compareTo(vertices[slot].place) < 0);
  }
}
