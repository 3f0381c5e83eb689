package io.driftmap.solver.graph;

/** A location: planar coordinates in any unit, or longitude (x) and latitude (y) in degrees. */
public record Place(double x, double y) implements Comparable<Place> {
  public Place {
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw new IllegalArgumentException("coordinates must be finite, not (" + x + ", " + y + ")");
    }
    // A record would tell -0.0 from 0.0.
    x += 0.0;
    y += 0.0;
  }

  /** The canonical order, which breaks ties in distance: by x, then by y. */
  @Override
  public int compareTo(Place other) {
    int byX = Double.compare(x, other.x);
    return byX != 0 ? byX : Double.compare(y, other.y);
  }

  // Written out because the generated methods cost a cold JVM tens of milliseconds to link.
  @Override
  public boolean equals(Object other) {
    return other instanceof Place place && compareTo(place) == 0;
  }

  @Override
  public int hashCode() {
    long mixed = Double.doubleToLongBits(x) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32) ^ Double.doubleToLongBits(y)) * 0x9E3779B97F4A7C15L;
    return (int) (mixed >>> 32);
  }
}
