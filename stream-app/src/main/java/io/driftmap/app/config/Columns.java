package io.driftmap.app.config;

import org.jspecify.annotations.Nullable;

/**
 * Where a file keeps what. A column that is not named is null.
 *
 * @param x the column of longitude, or of the first planar coordinate
 * @param y the column of latitude, or of the second planar coordinate
 * @param geographic whether the coordinates were named as {@code lon} and {@code lat}
 */
public record Columns(
    @Nullable String sensor,
    @Nullable String time,
    @Nullable String network,
    @Nullable String x,
    @Nullable String y,
    boolean geographic) {

  static Columns read(Section columns) {
    columns.allow("sensor", "time", "lon", "lat", "x", "y", "network");
    boolean geographic = !columns.has("x") && !columns.has("y");
    columns.check(
        columns.has("x") ? "x" : "y",
        geographic || !(columns.has("lon") || columns.has("lat")),
        "cannot stand beside lon and lat; name either lon and lat, or x and y");
    String x = geographic ? "lon" : "x";
    String y = geographic ? "lat" : "y";
    if (columns.has(x) != columns.has(y)) {
      throw columns.missing(columns.has(x) ? y : x, "COLUMN");
    }
    return new Columns(
        columns.text("sensor").orElse(null),
        columns.text("time").orElse(null),
        columns.text("network").orElse(null),
        columns.text(x).orElse(null),
        columns.text(y).orElse(null),
        geographic);
  }
}
