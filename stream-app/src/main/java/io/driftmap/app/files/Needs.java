package io.driftmap.app.files;

import io.driftmap.app.config.Columns;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.Spelling;
import io.driftmap.app.files.ObservationReader.Purpose;
import io.driftmap.schemas.ObservationFields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns that a command needs, each with the key that names it. */
final class Needs {
  private static final int NAMES_SHOWN = 30;

  final Config config;
  final Purpose purpose;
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
      columns.time().forEach(column -> place(column, "time"));
      place(columns.network(), "network");
      place(columns.parameter(), "parameter");
      place(columns.value(), "value");
      values.put(config.model().response(), "model.response");
      config.analyses().columns().forEach(column -> values.put(column, "analyses.curve.regime"));
    }
    config.model().candidates().forEach(term -> values.put(term, "model.candidates"));
    config.model().global().forEach(term -> values.put(term, "model.global"));
  }

  /** The columns that say where and when, which a table of cells must have named. */
  Map<String, String> placeColumns() {
    if (config.columns().x() == null) {
      throw new InputException(
          config.origin()
              + ": columns.lon and columns.lat (or x and y) are missing; name the file's"
              + " coordinates, as in columns: {lon: longitude, lat: latitude}");
    }
    if (config.columns().time().isEmpty()
        && (purpose == Purpose.MONITOR || purpose == Purpose.PUBLISH)) {
      throw new InputException(
          config.origin()
              + ": columns.time is missing; name the file's column of times, as in columns: {time: date}");
    }
    return places;
  }

  Map<String, String> valueColumns() {
    return values;
  }

  List<String> names() {
    List<String> names = new ArrayList<>(places.keySet());
    names.addAll(values.keySet());
    return names;
  }

  /** Says that a file lacks a column, and what it has. */
  InputException lacks(String file, String column, String key, Collection<String> names) {
    boolean coordinate = column.equals(config.columns().x()) || column.equals(config.columns().y());
    return new InputException(
        "%s has no column \"%s\", which %s names in %s; did you mean %s? Its columns are %s%s"
            .formatted(
                file,
                column,
                key,
                config.origin(),
                ObservationFields.quote(Spelling.nearest(column, List.copyOf(names))),
                names.stream()
                    .limit(NAMES_SHOWN)
                    .map(ObservationFields::quote)
                    .collect(Collectors.joining(", ")),
                coordinate
                    ? ". If another file has the coordinates, name it in stations.file"
                    : ""));
  }

  private void place(@Nullable String column, String key) {
    if (column != null) {
      places.put(column, "columns." + key);
    }
  }
}
