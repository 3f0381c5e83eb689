package io.driftmap.solver.graph;

/** A place in the graph, with its current neighbours. */
final class Vertex {
  private static final Vertex[] NONE = {};
  private static final long DROPPED_BITS = (1L << 28) - 1;

  final Place place;
  final double[] point;
  Vertex[] neighbours = NONE;

  /** The separation within which a newcomer may displace one of the neighbours. */
  double reach = Double.POSITIVE_INFINITY;

  Vertex(Geometry geometry, Place place) {
    this.place = place;
    this.point = geometry.cartesian(place);
  }

  double separation(Vertex other) {
    return separation(
        point[0] - other.point[0], point[1] - other.point[1], point[2] - other.point[2]);
  }

  /**
   * The squared distance, rounded to 24 bits. Ties on a grid then stay ties when the coordinates
   * change units, instead of being broken by rounding error.
   */
  static double separation(double dx, double dy, double dz) {
    long bits = Double.doubleToRawLongBits(dx * dx + dy * dy + dz * dz);
    return Double.longBitsToDouble((bits + DROPPED_BITS / 2) & ~DROPPED_BITS);
  }
}
