package io.driftmap.app.config;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a file keeps what. A column that is not named is null.
 *
 * @param time one column, or several to be read in a row; none if it is not named
 * @param x the column of longitude, or of the first planar coordinate
 * @param y the column of latitude, or of the second planar coordinate
 * @param geographic whether the coordinates were named as {@code lon} and {@code lat}
 * @param parameter in long form, the column that says what each row's {@code value} is
 */
public record Columns(
    @Nullable String sensor,
    List<String> time,
    @Nullable String network,
    @Nullable String x,
    @Nullable String y,
    boolean geographic,
    @Nullable String parameter,
    @Nullable String value) {

  static Columns read(Section columns) {
    columns.allow("sensor", "time", "lon", "lat", "x", "y", "network", "parameter", "value");
    if (columns.has("parameter") != columns.has("value")) {
      throw columns.missing(columns.has("value") ? "parameter" : "value", "COLUMN");
    }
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
        columns.texts("time").orElse(List.of()),
        columns.text("network").orElse(null),
        columns.text(x).orElse(null),
        columns.text(y).orElse(null),
        geographic,
        columns.text("parameter").orElse(null),
        columns.text("value").orElse(null));
  }
}
