package io.driftmap.app.config;

import com.fasterxml.jackson.core.JsonPointer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Where records of another shape keep what, by JSON Pointer.
 *
 * @param fields by the name of an observation's field
 * @param values by the model's name for them
 * @param each the list of readings inside a record, if it holds several
 * @param outside the fields that are not in a record's value, each with {@link #KEY} or {@link
 *     #TIMESTAMP}
 */
public record RecordShape(
    Map<String, JsonPointer> fields,
    Map<String, JsonPointer> values,
    Optional<JsonPointer> each,
    Map<String, String> outside) {
  /** Stands for a record's key. */
  public static final String KEY = "(key)";

  /** Stands for a record's timestamp. */
  public static final String TIMESTAMP = "(timestamp)";

  private static final List<String> FIELDS =
      List.of("sensor", "time", "network", "lon", "lat", "x", "y");
  private static final Map<String, String> MAY_BE_OUTSIDE =
      Map.of("sensor", KEY, "network", KEY, "time", TIMESTAMP);

  /** The shape of records that are one reading each, and hold all of it in their value. */
  public RecordShape(Map<String, JsonPointer> fields, Map<String, JsonPointer> values) {
    this(fields, values, Optional.empty(), Map.of());
  }

  /** The fields in {@code inTopic} come from an MQTT topic, and so need no pointer. */
  static RecordShape read(
      Section records, List<Model> models, Values rules, boolean hasStations, Set<String> inTopic) {
    records.allow("sensor", "time", "network", "lon", "lat", "x", "y", "values", "each");
    Map<String, JsonPointer> fields = new LinkedHashMap<>();
    Map<String, String> outside = new LinkedHashMap<>();
    for (String key : FIELDS) {
      String word = MAY_BE_OUTSIDE.get(key);
      if (word != null && records.is(key, word)) {
        outside.put(key, word);
      } else if (records.has(key)) {
        fields.put(key, pointer(records, key));
      }
    }
    boolean planar = records.has("x") || records.has("y");
    boolean located = planar || records.has("lon") || records.has("lat") || !hasStations;
    List<String> needed = planar ? List.of("x", "y") : List.of("lon", "lat");
    for (String key : FIELDS) {
      boolean required =
          key.equals("sensor") || key.equals("time") || (located && needed.contains(key));
      if (required && !records.has(key) && !inTopic.contains(key)) {
        throw records.missing(key, "/" + key);
      }
    }
    Section given = records.section("values");
    Map<String, JsonPointer> values = new LinkedHashMap<>();
    given.keys().forEach(name -> values.put(name, pointer(given, name)));
    List<String> wanted = new ArrayList<>(rules.qualifiers());
    for (Model model : models) {
      wanted.add(model.response());
      if (!hasStations) {
        model.terms().forEach(term -> wanted.add(model.columnOf(term, given::has)));
      }
    }
    for (String column : wanted) {
      if (!given.has(column)) {
        throw given.missing(column, "/data/" + column);
      }
    }
    Optional<JsonPointer> each = records.text("each").map(text -> pointer(records, "each"));
    return new RecordShape(fields, values, each, outside);
  }

  /** A bare name is a field at the top. One that could be meant as a path is refused. */
  private static JsonPointer pointer(Section section, String key) {
    String text = section.text(key).orElse("");
    if (text.matches("[\\p{L}\\p{N}_-]+")) {
      return JsonPointer.compile("/" + text);
    }
    section.check(
        key,
        text.startsWith("/"),
        "must be a field's name, or a JSON Pointer such as /device/id or /position/0");
    return JsonPointer.compile(text);
  }
}
