package io.driftmap.schemas;

import static io.driftmap.schemas.Rejection.Reason.INVALID;
import static io.driftmap.schemas.Rejection.Reason.LIMIT;
import static io.driftmap.schemas.Rejection.Reason.MALFORMED;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Observations as JSON, as {@code observation.schema.json} describes. */
public final class ObservationCodec {
  /** The most bytes in a record. */
  public static final int MAX_BYTES = 512 * 1024;

  /** The deepest nesting in a record. */
  public static final int MAX_DEPTH = 64;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          // Python's json module writes NaN for a missing value.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private String network = Observation.DEFAULT_NETWORK;
  private String sensor = "";
  private @Nullable Instant time;
  private double lon = Double.NaN;
  private double lat = Double.NaN;
  private double x = Double.NaN;
  private double y = Double.NaN;
  private boolean hasValues;
  private final Map<String, Double> numbers = new HashMap<>();
  private final Map<String, String> labels = new HashMap<>();

  private ObservationCodec() {}

  /** The observation as one line of UTF-8 JSON, with its values in the order of their names. */
  public static byte[] encode(Observation observation) {
    Location location = observation.location();
    return Json.object(
        json -> {
          json.writeStringField("network", observation.network());
          json.writeStringField("sensor", observation.sensor());
          json.writeStringField("time", observation.time().toString());
          json.writeNumberField(location.geographic() ? "lon" : "x", location.x());
          json.writeNumberField(location.geographic() ? "lat" : "y", location.y());
          json.writeObjectFieldStart("values");
          for (Map.Entry<String, Double> value : new TreeMap<>(observation.numbers()).entrySet()) {
            json.writeNumberField(value.getKey(), value.getValue());
          }
          for (Map.Entry<String, String> value : new TreeMap<>(observation.labels()).entrySet()) {
            json.writeStringField(value.getKey(), value.getValue());
          }
          json.writeEndObject();
        });
  }

  /**
   * Reads an observation. Unknown fields are passed over. Booleans count as 1 and 0, and a value
   * that is null, empty, nested or not finite is missing.
   */
  public static Observation decode(byte[] record) throws BadObservationException {
    if (record.length > MAX_BYTES) {
      throw new BadObservationException(
          LIMIT, "the record has " + record.length + " bytes; the limit is " + MAX_BYTES);
    }
    try (JsonParser json = JSON.createParser(record)) {
      return new ObservationCodec().read(json);
    } catch (StreamConstraintsException e) {
      throw new BadObservationException(
          LIMIT, String.valueOf(e.getOriginalMessage()).replaceFirst(", from `.*`", ""));
    } catch (IOException e) {
      String problem = e instanceof JacksonException j ? j.getOriginalMessage() : e.getMessage();
      throw new BadObservationException(MALFORMED, "the record is not JSON: " + problem);
    }
  }

  private Observation read(JsonParser json) throws IOException, BadObservationException {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw new BadObservationException(MALFORMED, "the record is not a JSON object");
    }
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      if (json.nextToken() != JsonToken.VALUE_NULL) {
        readField(field, json);
      }
    }
    if (json.nextToken() != null) {
      throw new BadObservationException(MALFORMED, "more follows the object; send one a record");
    }
    ObservationFields.name("sensor", sensor);
    if (time == null || !hasValues) {
      throw new BadObservationException(
          INVALID, time == null ? "the time is missing" : "the object \"values\" is missing");
    }
    return new Observation(
        ObservationFields.name("network", network), sensor, time, location(), numbers, labels);
  }

  private void readField(String field, JsonParser json)
      throws IOException, BadObservationException {
    switch (field) {
      case "network" -> network = text(field, json);
      case "sensor" -> sensor = text(field, json);
      case "time" -> time = ObservationFields.time(text(field, json));
      case "lon" -> lon = number(field, json);
      case "lat" -> lat = number(field, json);
      case "x" -> x = number(field, json);
      case "y" -> y = number(field, json);
      case "values" -> readValues(json);
      default -> json.skipChildren();
    }
  }

  private void readValues(JsonParser json) throws IOException, BadObservationException {
    if (!json.isExpectedStartObjectToken()) {
      throw new BadObservationException(INVALID, "\"values\" must be an object");
    }
    hasValues = true;
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      if (token.isNumeric() && Double.isFinite(json.getDoubleValue())) {
        numbers.put(name, json.getDoubleValue());
      } else if (token.isBoolean()) {
        numbers.put(name, json.getBooleanValue() ? 1.0 : 0.0);
      } else if (token == JsonToken.VALUE_STRING && json.getTextLength() > 0) {
        labels.put(name, json.getText());
      } else {
        json.skipChildren();
      }
    }
  }

  private Location location() throws BadObservationException {
    if (!Double.isNaN(lon) && !Double.isNaN(lat)) {
      return ObservationFields.location(lon, lat, true);
    }
    if (!Double.isNaN(x) && !Double.isNaN(y)) {
      return ObservationFields.location(x, y, false);
    }
    throw new BadObservationException(
        INVALID, "the location is missing; give lon and lat, or x and y");
  }

  private static String text(String field, JsonParser json)
      throws IOException, BadObservationException {
    if (json.currentToken() != JsonToken.VALUE_STRING && !json.currentToken().isNumeric()) {
      throw new BadObservationException(INVALID, "\"" + field + "\" must be text or a number");
    }
    return json.getText();
  }

  private static double number(String field, JsonParser json)
      throws IOException, BadObservationException {
    if (!json.currentToken().isNumeric()) {
      throw new BadObservationException(INVALID, "\"" + field + "\" must be a number");
    }
    return json.getDoubleValue();
  }
}
