package io.driftmap.schemas;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fits as Kafka records, as {@code fit.schema.json} describes: chunks of sensors and forecasts,
 * pieces of any analyses too long for the manifest, and then the manifest. A fit exists once its
 * manifest does.
 */
public final class FitCodec {
  private static final int VERSION = 1;
  private static final int CHUNK_BYTES = 512 * 1024;
  private static final int BYTES_PER_NUMBER = 25;
  private static final int BYTES_PER_ESCAPED_CHAR = 6;
  private static final int PIECE_CHARS = CHUNK_BYTES / 4;

  /** One record of a fit. */
  @SuppressWarnings("ArrayRecordComponent") // Passed straight to a producer, and never compared.
  public record Part(byte[] key, byte[] value) {}

  private record Id(String network, @Nullable String response, double quantile, Instant time) {}

  private FitCodec() {}

  /** The fit's records, which must reach one partition in this order. */
  public static List<Part> encode(Fit fit) {
    List<Part> parts = new ArrayList<>();
    List<Fit.Sensor> sensors = fit.sensors();
    for (int from = 0; from < sensors.size(); ) {
      List<Fit.Sensor> chunk = sensors.subList(from, chunkEnd(sensors, from, FitCodec::bytes));
      parts.add(part(fit, "sensors", parts.size(), json -> writeSensors(json, chunk)));
      from += chunk.size();
    }
    List<Forecast> forecasts = fit.forecasts();
    for (int from = 0; from < forecasts.size(); ) {
      List<Forecast> chunk = forecasts.subList(from, chunkEnd(forecasts, from, FitCodec::bytes));
      // As a chunk of no sensors, which the readers of release 0.1.0 pass over.
      Json.Fields body =
          json -> {
            writeSensors(json, List.of());
            ForecastCodec.write(json, chunk);
          };
      parts.add(part(fit, "sensors", parts.size(), body));
      from += chunk.size();
    }
    String analyses = Objects.requireNonNullElse(fit.analyses(), "");
    for (int from = 0; analyses.length() > PIECE_CHARS && from < analyses.length(); ) {
      String piece = analyses.substring(from, Math.min(analyses.length(), from + PIECE_CHARS));
      parts.add(part(fit, "analyses", parts.size(), json -> json.writeStringField("text", piece)));
      from += piece.length();
    }
    int chunks = parts.size();
    parts.add(part(fit, "manifest", chunks, json -> writeManifest(json, fit)));
    return parts;
  }

  /** Puts fits together from the records of any number of partitions, each in its order. */
  public static final class Assembler {
    private record Chunks(List<Fit.Sensor> sensors, List<Forecast> forecasts, StringBuilder text) {
      Chunks() {
        this(new ArrayList<>(), new ArrayList<>(), new StringBuilder());
      }
    }

    private final Map<Id, Chunks> unfinished = new HashMap<>();

    /**
     * Takes a record's value, and gives the fit that it completes. A fit whose first chunks were
     * not seen is passed over.
     *
     * @throws IllegalArgumentException if the value is no part of a fit
     */
    public Optional<Fit> add(byte[] value) {
      JsonNode json = Json.tree(value);
      if (json.required("version").asInt() != VERSION) {
        throw new IllegalArgumentException(
            "a fit of version " + json.get("version") + " needs a newer release");
      }
      Id id = id(json);
      if (json.required("kind").asText().equals("manifest")) {
        Chunks chunks = Objects.requireNonNullElseGet(unfinished.remove(id), Chunks::new);
        if (chunks.sensors.size() != json.required("sensorCount").asInt()
            || chunks.text.length() != json.path("analysesLength").asInt()) {
          return Optional.empty();
        }
        String analyses =
            json.has("analyses") ? Json.text(json.required("analyses")) : chunks.text.toString();
        return Optional.of(
            readManifest(json, id, chunks.sensors)
                .withAnalyses(analyses.isEmpty() ? null : analyses)
                .withForecasts(chunks.forecasts));
      }
      if (json.required("chunk").asInt() == 0) {
        unfinished.remove(id);
      }
      Chunks chunks = unfinished.computeIfAbsent(id, unused -> new Chunks());
      if (json.required("kind").asText().equals("analyses")) {
        chunks.text.append(json.required("text").asText());
      } else {
        json.required("sensors").forEach(sensor -> chunks.sensors.add(readSensor(sensor)));
        ForecastCodec.read(json.path("forecasts"), chunks.forecasts);
      }
      return Optional.empty();
    }
  }

  private static <T> int chunkEnd(List<T> items, int from, ToIntFunction<T> size) {
    int end = from;
    for (int bytes = 0; end < items.size() && bytes < CHUNK_BYTES; end++) {
      bytes += size.applyAsInt(items.get(end));
    }
    return end;
  }

  private static int bytes(Fit.Sensor sensor) {
    return BYTES_PER_ESCAPED_CHAR * sensor.id().length()
        + BYTES_PER_NUMBER * (4 + sensor.coefficients().size());
  }

  private static int bytes(Forecast forecast) {
    return BYTES_PER_ESCAPED_CHAR * forecast.sensor().length() + ForecastCodec.BYTES;
  }

  private static Part part(Fit fit, String kind, int chunk, Json.Fields body) {
    Json.Fields key =
        json -> {
          json.writeStringField("network", fit.network());
          if (fit.response() != null) {
            json.writeStringField("response", fit.response());
          }
          json.writeNumberField("quantile", fit.quantile());
          json.writeStringField("time", fit.time().toString());
          json.writeNumberField("chunk", chunk);
        };
    return new Part(
        Json.object(key),
        Json.object(
            json -> {
              json.writeNumberField("version", VERSION);
              json.writeStringField("kind", kind);
              key.write(json);
              body.write(json);
            }));
  }

  private static void writeSensors(JsonGenerator json, List<Fit.Sensor> sensors)
      throws IOException {
    json.writeArrayFieldStart("sensors");
    for (Fit.Sensor sensor : sensors) {
      json.writeStartObject();
      ForecastCodec.writePlace(json, sensor.id(), sensor.location());
      json.writeArrayFieldStart("coefficients");
      for (double coefficient : sensor.coefficients()) {
        writeNumber(json, coefficient);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeManifest(JsonGenerator json, Fit fit) throws IOException {
    json.writeNumberField("sensorCount", fit.sensors().size());
    json.writeNumberField("readings", fit.readings());
    writeField(json, "objective", fit.objective());
    json.writeBooleanField("converged", fit.converged());
    json.writeNumberField("iterations", fit.iterations());
    writeField(json, "residualScale", fit.residualScale());
    Fit.Transform transform = fit.transform();
    if (transform != null) {
      json.writeObjectFieldStart("transform");
      json.writeStringField("kind", transform.kind().label());
      writeField(json, "floor", transform.floor());
      json.writeEndObject();
    }
    String analyses = fit.analyses();
    if (analyses != null && analyses.length() > PIECE_CHARS) {
      json.writeNumberField("analysesLength", analyses.length());
    } else if (analyses != null) {
      json.writeFieldName("analyses");
      json.writeRawValue(analyses);
    }
    json.writeArrayFieldStart("terms");
    for (Fit.Term term : fit.terms()) {
      json.writeStartObject();
      json.writeStringField("name", term.name());
      json.writeStringField("scope", term.scope().label());
      writeField(json, "value", term.value());
      writeField(json, "standardError", term.standardError());
      writeField(json, "centre", term.centre());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeField(JsonGenerator json, String name, double value) throws IOException {
    json.writeFieldName(name);
    writeNumber(json, value);
  }

  private static void writeNumber(JsonGenerator json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }

  private static Id id(JsonNode json) {
    return new Id(
        json.required("network").asText(),
        json.path("response").textValue(),
        number(json, "quantile"),
        ForecastCodec.time(json.required("time").asText()));
  }

  private static Fit.Sensor readSensor(JsonNode json) {
    return new Fit.Sensor(
        json.required("id").asText(),
        ForecastCodec.readLocation(json),
        json.required("coefficients").valueStream().map(c -> c.asDouble(Double.NaN)).toList());
  }

  private static Fit readManifest(JsonNode json, Id id, List<Fit.Sensor> sensors) {
    return new Fit(
        id.network,
        id.quantile,
        id.time,
        json.required("readings").asInt(),
        number(json, "objective"),
        json.required("converged").asBoolean(),
        json.required("iterations").asInt(),
        number(json, "residualScale"),
        json.required("terms").valueStream().map(FitCodec::readTerm).toList(),
        sensors,
        null,
        json.has("transform") ? readTransform(json.required("transform")) : null,
        List.of(),
        id.response);
  }

  private static Fit.Transform readTransform(JsonNode json) {
    return new Fit.Transform(
        Json.constant(Fit.Transform.Kind.class, json.required("kind")), number(json, "floor"));
  }

  private static Fit.Term readTerm(JsonNode json) {
    return new Fit.Term(
        json.required("name").asText(),
        Json.constant(Scope.class, json.required("scope")),
        number(json, "value"),
        number(json, "standardError"),
        number(json, "centre"));
  }

  private static double number(JsonNode json, String field) {
    return json.required(field).asDouble(Double.NaN);
  }
}
