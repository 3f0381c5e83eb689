package io.driftmap.schemas;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The forecasts in a fit's records. */
final class ForecastCodec {
  /** The most that one takes, beside its sensor's id. */
  static final int BYTES = 260;

  private ForecastCodec() {}

  static void write(JsonGenerator json, List<Forecast> forecasts) throws IOException {
    json.writeArrayFieldStart("forecasts");
    Instant time = Instant.MIN;
    String timeText = "";
    for (Forecast forecast : forecasts) {
      if (!forecast.time().equals(time)) {
        time = forecast.time();
        timeText = time.toString();
      }
      json.writeStartObject();
      writePlace(json, forecast.sensor(), forecast.location());
      json.writeStringField("time", timeText);
      write(json, "observed", forecast.observed());
      write(json, "expected", forecast.expected());
      write(json, "lower", forecast.lower());
      write(json, "upper", forecast.upper());
      if (forecast.use() != Forecast.Use.USED) {
        json.writeStringField("use", forecast.use().label());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static void read(JsonNode list, List<Forecast> into) {
    Map<String, Instant> times = new HashMap<>();
    for (JsonNode json : list) {
      into.add(
          new Forecast(
              json.required("id").asText(),
              readLocation(json),
              times.computeIfAbsent(json.required("time").asText(), ForecastCodec::time),
              value(json, "observed"),
              value(json, "expected"),
              value(json, "lower"),
              value(json, "upper"),
              json.has("use")
                  ? Json.constant(Forecast.Use.class, json.path("use"))
                  : Forecast.Use.USED));
    }
  }

  static void writePlace(JsonGenerator json, String id, Location location) throws IOException {
    json.writeStringField("id", id);
    json.writeNumberField(location.geographic() ? "lon" : "x", location.x());
    json.writeNumberField(location.geographic() ? "lat" : "y", location.y());
  }

  static Location readLocation(JsonNode json) {
    return json.has("lon")
        ? Location.lonLat(json.required("lon").asDouble(), json.required("lat").asDouble())
        : Location.planar(json.required("x").asDouble(), json.required("y").asDouble());
  }

  static Instant time(String text) {
    try {
      return Instant.parse(text);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("not a fit: " + e.getMessage(), e);
    }
  }

  private static void write(JsonGenerator json, String name, float value) throws IOException {
    if (Float.isFinite(value)) {
      json.writeNumberField(name, value);
    }
  }

  /** A double halfway between two floats may round to the wrong one, so its digits decide. */
  private static float value(JsonNode json, String name) {
    JsonNode number = json.path(name);
    if (!number.isNumber()) {
      return Float.NaN;
    }
    double value = number.doubleValue();
    float near = (float) value;
    boolean halfway = 2 * value == (double) near + Math.nextAfter(near, value);
    return halfway ? Float.parseFloat(number.asText()) : near;
  }
}
