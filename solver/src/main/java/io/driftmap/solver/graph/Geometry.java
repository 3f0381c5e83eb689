package io.driftmap.solver.graph;

/** The surface that places lie on. */
public enum Geometry {
  /** Distances are Euclidean, in the coordinates' own unit. */
  PLANE,
  /** Places are longitude and latitude in degrees; distances are great-circle kilometres. */
  SPHERE;

  private static final double EARTH_RADIUS_KM = 6371.0088;

  /** The distance between two places. */
  public double distance(Place from, Place to) {
    double[] a = cartesian(from);
    double[] b = cartesian(to);
    double dx = a[0] - b[0];
    double dy = a[1] - b[1];
    double dz = a[2] - b[2];
    double chord = Math.sqrt(dx * dx + dy * dy + dz * dz);
    return this == PLANE
        ? chord
        : 2 * EARTH_RADIUS_KM * StrictMath.asin(Math.min(1, chord / (2 * EARTH_RADIUS_KM)));
  }

  /** The place as a point in space, where straight lines rank pairs as {@link #distance} does. */
  public double[] cartesian(Place place) {
    if (this == PLANE) {
      return new double[] {place.x(), place.y(), 0};
    }
    Place at = canonical(place);
    double lon = Math.toRadians(at.x());
    double lat = Math.toRadians(at.y());
    double ring = EARTH_RADIUS_KM * StrictMath.cos(lat);
    return new double[] {
      ring * StrictMath.cos(lon), ring * StrictMath.sin(lon), EARTH_RADIUS_KM * StrictMath.sin(lat)
    };
  }

  /**
   * One spelling for each location: on the sphere, longitude in (-180, 180], and 0 at a pole.
   *
   * @throws IllegalArgumentException if a latitude lies beyond a pole
   */
  public Place canonical(Place place) {
    if (this == PLANE || (place.x() > -180 && place.x() <= 180 && Math.abs(place.y()) < 90)) {
      return place;
    }
    if (Math.abs(place.y()) > 90) {
      throw new IllegalArgumentException(
          "latitude "
              + place.y()
              + " is outside -90 to 90; are the coordinates swapped, or planar?");
    }
    double lon = Math.abs(place.y()) == 90 ? 0 : Math.IEEEremainder(place.x(), 360);
    return new Place(lon == -180 ? 180 : lon, place.y());
  }
}
