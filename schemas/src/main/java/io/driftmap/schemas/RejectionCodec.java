package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Base64;

/** Rejections as JSON, as {@code rejected.schema.json} describes. */
public final class RejectionCodec {
  private RejectionCodec() {}

  /** The rejection as one line of JSON, with the original as text unless it is not UTF-8. */
  public static byte[] encode(Rejection rejection) {
    byte[] original = rejection.original();
    String text = new String(original, UTF_8);
    boolean isText = Arrays.equals(text.getBytes(UTF_8), original);
    return Json.object(
        json -> {
          json.writeStringField("reason", rejection.reason().label());
          json.writeStringField("message", rejection.message());
          json.writeStringField("topic", rejection.origin().topic());
          json.writeNumberField("partition", rejection.origin().partition());
          json.writeNumberField("offset", rejection.origin().offset());
          json.writeStringField("encoding", isText ? "utf-8" : "base64");
          json.writeStringField(
              "original", isText ? text : Base64.getEncoder().encodeToString(original));
          json.writeBooleanField("truncated", rejection.truncated());
        });
  }

  /**
   * Reads a rejection.
   *
   * @throws IllegalArgumentException if the bytes are not one
   */
  public static Rejection decode(byte[] bytes) {
    JsonNode json = Json.tree(bytes);
    String original = json.required("original").asText();
    return new Rejection(
        Json.constant(Rejection.Reason.class, json.required("reason")),
        json.required("message").asText(),
        new Rejection.Origin(
            json.required("topic").asText(),
            json.required("partition").asInt(),
            json.required("offset").asLong()),
        json.required("encoding").asText().equals("base64")
            ? Base64.getDecoder().decode(original)
            : original.getBytes(UTF_8),
        json.required("truncated").asBoolean());
  }
}
