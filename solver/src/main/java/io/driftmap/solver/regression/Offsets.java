package io.driftmap.solver.regression;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.List;

/** Where sites lie as seen from any place: on the sphere, in kilometres east and north. */
public final class Offsets {
  private final Geometry geometry;
  private final double[][] points;

  public Offsets(Geometry geometry, List<Place> sites) {
    this.geometry = geometry;
    points = sites.stream().map(geometry::cartesian).toArray(double[][]::new);
  }

  /** Three arrays by site: the offset east, the offset north, and the squared distance. */
  public double[][] from(Place place) {
    double[] at = geometry.cartesian(place);
    double[] east = {1, 0, 0};
    double[] north = {0, 1, 0};
    if (geometry == Geometry.SPHERE) {
      double lon = Math.toRadians(place.x());
      double lat = Math.toRadians(place.y());
      double sin = StrictMath.sin(lat);
      east = new double[] {-StrictMath.sin(lon), StrictMath.cos(lon), 0};
      north = new double[] {-sin * east[1], sin * east[0], StrictMath.cos(lat)};
    }
    double[][] offsets = new double[3][points.length];
    for (int s = 0; s < points.length; s++) {
      double dx = points[s][0] - at[0];
      double dy = points[s][1] - at[1];
      double dz = points[s][2] - at[2];
      offsets[0][s] = dx * east[0] + dy * east[1];
      offsets[1][s] = dx * north[0] + dy * north[1] + dz * north[2];
      offsets[2][s] = dx * dx + dy * dy + dz * dz;
    }
    return offsets;
  }
}
