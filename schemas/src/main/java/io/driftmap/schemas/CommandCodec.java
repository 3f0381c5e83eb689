package io.driftmap.schemas;

import static io.driftmap.schemas.Rejection.Reason.INVALID;
import static io.driftmap.schemas.Rejection.Reason.LIMIT;
import static io.driftmap.schemas.Rejection.Reason.MALFORMED;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.driftmap.schemas.OperatorCommand.Action;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Operators' commands as JSON, as {@code command.schema.json} describes. */
public final class CommandCodec {
  /** The most bytes of a command, so that the event which quotes it fits a record. */
  public static final int MAX_BYTES = 256 * 1024;

  private static final int MAX_NOTE_LENGTH = 2000;
  private static final List<String> FIELDS =
      List.of("network", "action", "incident", "sensors", "until", "time", "by", "note");
  private static final JsonMapper STRICT =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private CommandCodec() {}

  /** The command as one line of UTF-8 JSON. Equal commands give equal bytes. */
  public static byte[] encode(OperatorCommand command) {
    return EventCodec.bytes(command);
  }

  /**
   * Reads a command. An unknown field is an error, since a misspelt {@code sensors} would silence a
   * whole network.
   *
   * @throws BadObservationException with the reason for which the record is rejected
   */
  public static OperatorCommand decode(byte[] bytes) throws BadObservationException {
    JsonNode json = object(bytes);
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      require(
          FIELDS.contains(field.getKey()),
          "a command has no field "
              + ObservationFields.quote(field.getKey())
              + "; its fields are "
              + String.join(", ", FIELDS));
    }
    OperatorCommand command =
        new OperatorCommand(
            ObservationFields.name(
                "network",
                Objects.requireNonNullElse(
                    text(json, "network", ObservationFields.MAX_NAME_LENGTH), "")),
            action(json),
            text(json, "incident", ObservationFields.MAX_NAME_LENGTH),
            sensors(json.path("sensors")),
            time(json, "until"),
            time(json, "time"),
            text(json, "by", ObservationFields.MAX_NAME_LENGTH),
            text(json, "note", MAX_NOTE_LENGTH));
    check(command);
    return command;
  }

  private static void check(OperatorCommand command) throws BadObservationException {
    Action action = command.action();
    boolean silences = action == Action.SILENCE || action == Action.UNSILENCE;
    String name = action.label();
    require(
        command.incident() != null || !action.takesIncident(), name + " needs an incident's id");
    require(
        command.sensors() != null || action != Action.RECALIBRATED,
        name + " needs a list of sensors");
    require(
        command.incident() == null || action.takesIncident(),
        name + " takes no incident; remove it");
    require(
        command.sensors() == null || silences || action == Action.RECALIBRATED,
        name + " takes no sensors; remove them");
    require(command.until() == null || silences, name + " takes no until; remove it");
  }

  private static JsonNode object(byte[] bytes) throws BadObservationException {
    if (bytes.length > MAX_BYTES) {
      throw new BadObservationException(
          LIMIT, "a command may have " + MAX_BYTES + " bytes; split its sensors among several");
    }
    JsonNode json;
    try {
      json = STRICT.readTree(bytes);
    } catch (IOException e) {
      json = null;
    }
    if (json == null || !json.isObject()) {
      throw new BadObservationException(
          MALFORMED, "a command is one JSON object, with each field once");
    }
    return json;
  }

  private static Action action(JsonNode json) throws BadObservationException {
    List<String> labels = Stream.of(Action.values()).map(Action::label).toList();
    String label = json.path("action").asText();
    require(labels.contains(label), "the action must be one of " + String.join(", ", labels));
    return Stream.of(Action.values())
        .filter(one -> one.label().equals(label))
        .findFirst()
        .orElseThrow();
  }

  private static @Nullable List<String> sensors(JsonNode list) throws BadObservationException {
    if (list.isMissingNode() || list.isNull()) {
      return null;
    }
    require(
        list.isArray() && !list.isEmpty(),
        "sensors must be a list of at least one id; for the whole network, leave it out");
    List<String> sensors = new ArrayList<>();
    for (JsonNode id : list) {
      require(id.isTextual() || id.isIntegralNumber(), "each of the sensors must be an id");
      sensors.add(ObservationFields.name("sensor", id.asText()));
    }
    return sensors;
  }

  private static @Nullable Instant time(JsonNode json, String field)
      throws BadObservationException {
    JsonNode value = json.path(field);
    return value.isMissingNode() || value.isNull()
        ? null
        : ObservationFields.time(value.isValueNode() ? value.asText() : value.toString());
  }

  private static @Nullable String text(JsonNode json, String field, int longest)
      throws BadObservationException {
    JsonNode value = json.path(field);
    if (value.isMissingNode() || value.isNull()) {
      return null;
    }
    require(value.isTextual(), "the " + field + " must be text");
    require(
        value.asText().length() <= longest,
        "the " + field + " may have " + longest + " characters; shorten it");
    require(UTF_8.newEncoder().canEncode(value.asText()), "the " + field + " is not valid Unicode");
    return value.asText();
  }

  private static void require(boolean holds, String otherwise) throws BadObservationException {
    if (!holds) {
      throw new BadObservationException(INVALID, otherwise);
    }
  }
}
