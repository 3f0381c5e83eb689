package io.driftmap.app.files;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.driftmap.app.config.Columns;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.FileFormat.Decimal;
import io.driftmap.app.config.FileFormat.TimeFormat;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.RecordShape;
import io.driftmap.app.files.cell.Missing;
import io.driftmap.app.files.cell.Numbers;
import io.driftmap.app.files.cell.TimeReader;
import io.driftmap.app.files.table.Names;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationFields;
import io.driftmap.schemas.Rejection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Makes an observation of a producer's own fields, and of the station file, by {@code records}. */
final class FieldMapping {
  private final RecordShape shape;
  private final Stations stations;
  private final Missing missing;
  private final Set<String> qualifiers;
  private final TimeReader times;
  private final boolean geographic;

  /** The station file's column for each field and term that the records lack. */
  private final Map<String, Integer> stationFields = new HashMap<>();

  private final Map<String, Integer> stationValues = new HashMap<>();

  FieldMapping(RecordShape shape, Config config, Stations stations) {
    this.shape = shape;
    this.stations = stations;
    this.qualifiers = config.values().qualifiers();
    this.missing = new Missing(config.file().missing());
    this.times =
        new TimeReader(
            config.file().timeFormat().orElse(TimeFormat.EPOCH), config.file().timeZone());
    Columns columns = config.columns();
    boolean located = shape.fields().containsKey("lon") || shape.fields().containsKey("x");
    this.geographic = located ? shape.fields().containsKey("lon") : columns.geographic();
    if (!located) {
      stationFields.put(
          geographic ? "lon" : "x", column(Objects.requireNonNullElse(columns.x(), "lon"), config));
      stationFields.put(
          geographic ? "lat" : "y", column(Objects.requireNonNullElse(columns.y(), "lat"), config));
    }
    Set<String> sent = shape.values().keySet();
    for (Config response : config.everyResponse()) {
      for (String term : response.model().terms()) {
        String name =
            response
                .model()
                .columnOf(
                    term,
                    own -> sent.contains(own) || !Names.find(own, stations.names()).isEmpty());
        if (!sent.contains(name)) {
          stationValues.put(name, column(name, config));
        }
      }
    }
  }

  RecordShape shape() {
    return shape;
  }

  /** Whether the record is an ordinary observation, and this shape would find less in it. */
  boolean isObservation(JsonNode tree) {
    if (!tree.has("sensor") || !tree.has("time") || !tree.path("values").isObject()) {
      return false;
    }
    long found = found(tree, shape.values());
    return found(tree, shape.fields()) < shape.fields().size()
        || found == 0
        || found < shape.values().keySet().stream().filter(tree.path("values")::has).count();
  }

  /** Whether the record has a plain value wherever the shape looks for a field. */
  boolean locates(JsonNode tree) {
    return shape.fields().isEmpty()
        ? shape.values().values().stream().anyMatch(at -> tree.at(at).isValueNode())
        : shape.fields().values().stream().allMatch(at -> tree.at(at).isValueNode());
  }

  /**
   * Reads one reading.
   *
   * @param envelope the record around it, which supplies what it lacks
   * @param outside what the shape takes from outside the value, by field
   * @param imposed fields that win over all of those
   */
  Observation read(
      JsonNode reading, JsonNode envelope, Map<String, String> outside, Map<String, String> imposed)
      throws BadObservationException {
    Map<String, String> fields = new HashMap<>(outside);
    fields.putAll(imposed);
    for (Map.Entry<String, JsonPointer> field : shape.fields().entrySet()) {
      fields.putIfAbsent(field.getKey(), text(reading, envelope, field.getValue()));
      require(fields, field.getKey(), field.getValue());
    }
    for (Map.Entry<String, String> field : shape.outside().entrySet()) {
      require(fields, field.getKey(), field.getValue());
    }
    String sensor = ObservationFields.name("sensor", fields.getOrDefault("sensor", ""));
    List<String> station =
        stationFields.isEmpty() && stationValues.isEmpty() ? List.of() : stations.row(sensor);
    stationFields.forEach((field, at) -> fields.put(field, station.get(at)));
    Location location =
        ObservationFields.location(
            Numbers.readEither(fields.getOrDefault(geographic ? "lon" : "x", "")),
            Numbers.readEither(fields.getOrDefault(geographic ? "lat" : "y", "")),
            geographic);
    Map<String, Double> numbers = new HashMap<>();
    Map<String, String> labels = new HashMap<>();
    shape.values().forEach((name, at) -> put(name, text(reading, envelope, at), numbers, labels));
    stationValues.forEach((name, at) -> put(name, station.get(at), numbers, labels));
    String network =
        ObservationFields.name(
            "network", fields.getOrDefault("network", Observation.DEFAULT_NETWORK));
    synchronized (times) {
      return new Observation(
          network, sensor, times.read(fields.getOrDefault("time", "")), location, numbers, labels);
    }
  }

  private void put(
      String name, String text, Map<String, Double> numbers, Map<String, String> labels) {
    if (!text.isEmpty() && qualifiers.contains(name)) {
      labels.put(name, text);
    } else if (!missing.is(text)) {
      double number = Numbers.readPreferring(text, Decimal.POINT);
      if (Double.isNaN(number)) {
        labels.put(name, text);
      } else {
        numbers.put(name, number);
      }
    }
  }

  private static void require(Map<String, String> fields, String field, Object place)
      throws BadObservationException {
    if (fields.getOrDefault(field, "").isEmpty()) {
      throw new BadObservationException(
          Rejection.Reason.INVALID,
          "the record has nothing at " + place + ", which records." + field + " names");
    }
  }

  private static long found(JsonNode tree, Map<String, JsonPointer> pointers) {
    return pointers.values().stream().filter(at -> !tree.at(at).isMissingNode()).count();
  }

  private static String text(JsonNode reading, JsonNode envelope, JsonPointer at) {
    JsonNode node = reading.at(at).isMissingNode() ? envelope.at(at) : reading.at(at);
    boolean infinite = node.isFloatingPointNumber() && Double.isInfinite(node.doubleValue());
    return node.isValueNode() && !node.isNull() && !infinite ? node.asText().strip() : "";
  }

  private int column(String name, Config config) {
    List<Integer> found = Names.find(name, stations.names());
    if (found.size() != 1) {
      throw new InputException(
          "%s: records does not say where %s is, and the station file has no such column among %s"
              .formatted(config.origin(), name, stations.names()));
    }
    return found.get(0);
  }
}
