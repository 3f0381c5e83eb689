package io.driftmap.app.files;

import io.driftmap.app.config.Columns;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.ObservationReader.Purpose;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns that a command needs, each with the key that names it. */
final class Needs {
  private final Config config;
  private final Purpose purpose;
  private final Map<String, String> places = new LinkedHashMap<>();
  private final Map<String, String> values = new LinkedHashMap<>();

  Needs(Config config, Purpose purpose) {
    this.config = config;
    this.purpose = purpose;
    Columns columns = config.columns();
    place(columns.x(), columns.geographic() ? "lon" : "x");
    place(columns.y(), columns.geographic() ? "lat" : "y");
    if (purpose != Purpose.PREDICT) {
      place(columns.sensor(), "sensor");
      place(columns.time(), "time");
      place(columns.network(), "network");
      values.put(config.model().response(), "model.response");
    }
    config.model().candidates().forEach(term -> values.put(term, "model.candidates"));
    config.model().global().forEach(term -> values.put(term, "model.global"));
  }

  String origin() {
    return config.origin();
  }

  /** The columns that say where and when, which a table of cells must have named. */
  Map<String, String> placeColumns() {
    if (config.columns().x() == null) {
      throw new InputException(
          origin()
              + ": columns.lon and columns.lat (or x and y) are missing; name the file's"
              + " coordinates, as in columns: {lon: longitude, lat: latitude}");
    }
    if (config.columns().time() == null
        && (purpose == Purpose.MONITOR || purpose == Purpose.PUBLISH)) {
      throw new InputException(
          origin()
              + ": columns.time is missing; name the file's column of times, as in columns: {time: date}");
    }
    return places;
  }

  Map<String, String> valueColumns() {
    return values;
  }

  /** Whether the configuration names this column. */
  boolean names(String column) {
    return places.containsKey(column) || values.containsKey(column);
  }

  /** Whether this column becomes one of an observation's values. */
  boolean keeps(String column) {
    return values.containsKey(column)
        || (purpose == Purpose.PUBLISH && !column.isEmpty() && !places.containsKey(column));
  }

  private void place(@Nullable String column, String key) {
    if (column != null) {
      places.put(column, "columns." + key);
    }
  }
}
