package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Events as CloudEvents 1.0 in structured JSON, as {@code event.schema.json} describes. */
public final class EventCodec {
  private static final int ID_BYTES = 16;

  private static final Map<String, Class<? extends EventData>> KINDS =
      Map.ofEntries(
          Map.entry(CoefficientChanged.TYPE, CoefficientChanged.class),
          Map.entry(SelectionChanged.TYPE, SelectionChanged.class),
          Map.entry(StatusChanged.TYPE, StatusChanged.class),
          Map.entry(SensorChanged.TYPE, SensorChanged.class),
          Map.entry(SpreadChanged.TYPE, SpreadChanged.class),
          Map.entry(CoverageChanged.TYPE, CoverageChanged.class),
          Map.entry(ThresholdChanged.TYPE, ThresholdChanged.class),
          Map.entry(IncidentChanged.TYPE, IncidentChanged.class),
          Map.entry(CommandApplied.TYPE, CommandApplied.class),
          Map.entry(CommandRefused.TYPE, CommandRefused.class),
          Map.entry(ZonesChanged.TYPE, ZonesChanged.class),
          Map.entry(RelevanceChanged.TYPE, RelevanceChanged.class),
          Map.entry(SpilloverChanged.TYPE, SpilloverChanged.class),
          Map.entry(CurveChanged.TYPE, CurveChanged.class));

  private static final JsonMapper JSON =
      JsonMapper.builder()
          // Double.toString differs between JDK 17 and 19, and an id must not.
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(
                  JsonInclude.Include.NON_NULL, JsonInclude.Include.NON_NULL))
          .addModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addDeserializer(Instant.class, new InstantReader()))
          .build();

  private EventCodec() {}

  /** The event as one line of UTF-8 JSON. Equal events give equal bytes. */
  public static byte[] encode(Event event) {
    ObjectNode root = JSON.createObjectNode();
    root.put("specversion", "1.0")
        .put("id", event.id())
        .put("source", event.source())
        .put("type", event.type())
        .put("subject", event.subject())
        .put("time", event.time().toString())
        .put("datacontenttype", "application/json");
    if (event.data() instanceof UnknownEventData unknown) {
      root.putRawValue("data", new RawValue(unknown.json()));
    } else if (event.responses().isEmpty()) {
      root.putPOJO("data", event.data());
    } else if (event.data() instanceof IncidentChanged) {
      event
          .responses()
          .forEach(
              root.putObject("data").<ObjectNode>setAll(fields(event)).putArray("responses")::add);
    } else {
      root.putObject("data")
          .<ObjectNode>setAll(fields(event))
          .put("response", event.responses().get(0));
    }
    return bytes(root);
  }

  static byte[] bytes(Object value) {
    try {
      return JSON.writeValueAsString(value).getBytes(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads an event. Fields that this release does not know are passed over, and so are kinds: see
   * {@link UnknownEventData}.
   *
   * @throws IllegalArgumentException if the bytes are not a driftmap event
   */
  public static Event decode(byte[] json) {
    try {
      JsonNode root = JSON.readTree(json);
      return new Event(
          text(root, "id"),
          text(root, "source"),
          text(root, "subject"),
          Instant.parse(text(root, "time")),
          data(text(root, "type"), root.path("data")),
          responses(root.path("data")));
    } catch (IOException | DateTimeException e) {
      throw new IllegalArgumentException("not a driftmap event: " + e.getMessage(), e);
    }
  }

  static String hash(Event event) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(encode(event));
      return HexFormat.of().formatHex(digest, 0, ID_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private static ObjectNode fields(Event event) {
    return JSON.valueToTree(event.data());
  }

  private static List<String> responses(JsonNode data) {
    return data.has("response")
        ? List.of(data.path("response").asText())
        : data.path("responses").valueStream().map(JsonNode::asText).toList();
  }

  private static EventData data(String type, JsonNode data) throws IOException {
    String summary = text(data, "summary");
    Class<? extends EventData> kind = KINDS.get(type);
    return kind == null
        ? new UnknownEventData(type, summary, JSON.writeValueAsString(data))
        : JSON.treeToValue(data, kind);
  }

  private static String text(JsonNode object, String field) throws IOException {
    JsonNode value = object.path(field);
    if (!value.isTextual()) {
      throw new IOException("it has no text field \"" + field + "\"");
    }
    return value.textValue();
  }

  private static final class InstantReader extends JsonDeserializer<Instant> {
    @Override
    public Instant deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      return Instant.parse(parser.getText());
    }
  }
}
