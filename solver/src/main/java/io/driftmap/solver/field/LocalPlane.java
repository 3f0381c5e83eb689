package io.driftmap.solver.field;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.linalg.Vectors;

/** Flat coordinates for the sites around a point, turned to their principal axes. */
final class LocalPlane {
  private LocalPlane() {}

  /** The sites' east and north offsets from a point, in its tangent plane on the sphere. */
  static double[][] offsets(Sites sites, double[] origin, int[] around) {
    double[] east = {1, 0, 0};
    double[] north = {0, 1, 0};
    double ring = Math.sqrt(origin[0] * origin[0] + origin[1] * origin[1]);
    if (sites.geometry == Geometry.SPHERE && ring > 0) {
      double radius = Vectors.norm(origin);
      double sine = origin[2] / radius;
      east = new double[] {-origin[1] / ring, origin[0] / ring, 0};
      north = new double[] {-sine * east[1], sine * east[0], ring / radius};
    }
    double[][] offsets = new double[2][around.length];
    for (int i = 0; i < around.length; i++) {
      double[] point = sites.point(around[i]);
      for (int axis = 0; axis < 3; axis++) {
        offsets[0][i] += (point[axis] - origin[axis]) * east[axis];
        offsets[1][i] += (point[axis] - origin[axis]) * north[axis];
      }
    }
    return offsets;
  }

  /**
   * Two orthonormal vectors that, with the constant, span the planes over the sites. Either is zero
   * where the sites have no such direction, as along a road.
   */
  static double[][] slopes(double[][] offsets) {
    for (double[] offset : offsets) {
      Vectors.shift(offset, -Vectors.sum(offset) / offset.length);
    }
    boolean eastLonger = Vectors.norm(offsets[0]) >= Vectors.norm(offsets[1]);
    double[] along = offsets[eastLonger ? 0 : 1];
    double[] across = offsets[eastLonger ? 1 : 0];
    double length = Vectors.norm(along);
    Vectors.scale(along, length > 0 ? 1 / length : 0);
    Vectors.addScaled(across, -Vectors.dot(along, across), along);
    double width = Vectors.norm(across);
    Vectors.scale(across, width > 0.01 * length ? 1 / width : 0);
    return new double[][] {along, across};
  }
}
