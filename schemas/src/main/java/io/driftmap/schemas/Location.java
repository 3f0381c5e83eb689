package io.driftmap.schemas;

/**
 * Where a reading was taken.
 *
 * @param x longitude in degrees, or the first planar coordinate
 * @param y latitude in degrees, or the second planar coordinate
 * @param geographic whether this is a point on the sphere, not the plane
 */
public record Location(double x, double y, boolean geographic) {
  /** A point on the sphere, in degrees. */
  public static Location lonLat(double lon, double lat) {
    return new Location(lon, lat, true);
  }

  /** A point on the plane, in any unit. */
  public static Location planar(double x, double y) {
    return new Location(x, y, false);
  }
}
