package io.driftmap.app.files;

import io.driftmap.app.config.Columns;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.DerivedTerm.Function;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.Model;
import io.driftmap.app.config.Spelling;
import io.driftmap.app.config.ValueRule;
import io.driftmap.app.files.ObservationReader.Purpose;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationFields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns that a command needs, each with the key that names it. */
final class RequiredColumns {
  private static final int NAMES_SHOWN = 30;
  private static final Pattern CALL = Pattern.compile("\\w+ ?\\(");
  private static final String DERIVED =
      ". A derived term is log(COLUMN), lag(COLUMN, 1d) or direction(COLUMN); of the response there"
          + " is only a lag, and model.transform";

  final Config config;
  final Purpose purpose;

  /** Of every response of every network. */
  final List<Model> models;

  private final Map<String, String> places = new LinkedHashMap<>();
  private final Map<String, String> values = new LinkedHashMap<>();

  /** The values that are no terms. */
  private final Set<String> fixed;

  private final Map<String, String> arguments = new LinkedHashMap<>();

  RequiredColumns(Config config, Purpose purpose) {
    this.config = config;
    this.purpose = purpose;
    models = config.everyResponse().stream().map(Config::model).toList();
    Columns columns = config.columns();
    place(columns.x(), columns.geographic() ? "lon" : "x");
    place(columns.y(), columns.geographic() ? "lat" : "y");
    if (purpose != Purpose.PREDICT) {
      place(columns.sensor(), "sensor");
      columns.time().forEach(column -> place(column, "time"));
      place(columns.network(), "network");
      place(columns.parameter(), "parameter");
      place(columns.value(), "value");
      for (Config own : config.everyResponse()) {
        values.put(own.model().response(), "model.response");
        own.analyses()
            .columns()
            .forEach(column -> values.putIfAbsent(column, "analyses.curve.regime"));
      }
    }
    fixed = Set.copyOf(values.keySet());
    for (Model model : models) {
      for (String term : model.terms()) {
        values.putIfAbsent(term, keyOf(model, term));
        model
            .derived(term)
            .ifPresent(derived -> values.putIfAbsent(derived.column(), keyOf(model, term)));
      }
    }
  }

  /** Whether these columns are enough for every value. */
  boolean metBy(Set<String> found) {
    return found.containsAll(fixed)
        && models.stream()
            .allMatch(
                model ->
                    model.terms().stream()
                        .allMatch(t -> found.contains(model.columnOf(t, found::contains))));
  }

  /**
   * Until now a derived term wanted both its own name and its argument. Keeps the first if the
   * files have it, and else the second.
   */
  void settle(Set<String> found) {
    Set<String> kept = new HashSet<>(fixed);
    for (Model model : models) {
      for (String term : model.terms()) {
        String column = model.columnOf(term, found::contains);
        if (!column.equals(term)) {
          arguments.put(column, term);
        }
        // A prediction's lag may be found among the fitted rows.
        boolean optional =
            purpose == Purpose.PREDICT
                && model.derived(term).filter(d -> d.function() == Function.LAG).isPresent();
        if (found.contains(column) || !optional) {
          kept.add(column);
        }
      }
    }
    values.keySet().retainAll(kept);
  }

  /** The columns from which terms are derived, each with such a term. */
  Map<String, String> arguments() {
    return arguments;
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

  /** What a reading lacks, unless it has some response with all of its terms. */
  Optional<String> lackedBy(Observation reading) {
    if (models.size() > 1 && purpose != Purpose.PREDICT) {
      List<Model> own = config.forNetwork(reading.network()).models();
      return own.stream().anyMatch(model -> model.isMetBy(reading))
          ? Optional.empty()
          : own.stream()
              .filter(model -> reading.numbers().containsKey(model.response()))
              .findFirst()
              .orElse(own.get(0))
              .lackedBy(reading);
    }
    for (String name : values.keySet()) {
      if (!reading.numbers().containsKey(name) && !reading.labels().containsKey(name)) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  /** The columns of flags and units that go with the values which are read, each with its key. */
  Map<String, String> qualifiers() {
    Map<String, String> keys = new LinkedHashMap<>();
    for (String column : values.keySet()) {
      config
          .values()
          .rule(column)
          .ifPresent(
              rule -> {
                rule.flag()
                    .ifPresent(
                        flag -> keys.put(flag.column(), "values." + column + ".flag.column"));
                rule.units()
                    .ifPresent(
                        units -> keys.put(units.column(), "values." + column + ".units.column"));
              });
    }
    return keys;
  }

  boolean isQualifier(String name) {
    return config.values().qualifiers().contains(name);
  }

  /** Whether {@code values} converts a column, so that its units must not be converted as well. */
  boolean hasFactors(String name) {
    return config.values().rule(name).flatMap(ValueRule::units).isPresent();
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
                    : key.startsWith("model.") && CALL.matcher(column).lookingAt() ? DERIVED : ""));
  }

  private static String keyOf(Model model, String term) {
    return model.candidates().contains(term) ? "model.candidates" : "model.global";
  }

  private void place(@Nullable String column, String key) {
    if (column != null) {
      places.put(column, "columns." + key);
    }
  }
}
