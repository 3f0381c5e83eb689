package io.driftmap.app.topology.repartition;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Shows that a message's sender has the monitor's token, which itself stays out of Kafka.
 *
 * @param deadlineMs after which the message must not take effect, so that a copy of it is useless
 * @param mac an HMAC of the deadline and the message; empty without a token
 */
public record Signature(long deadlineMs, String mac) {
  static final Signature NONE = new Signature(0, "");
  public static final String NEEDED =
      "the monitor needs its token; set DRIFTMAP_HTTP_TOKEN as it is set for run";

  private static final String HEADER = "driftmap-signature";
  private static final String HMAC = "HmacSHA256";

  public static Signature of(byte[] message, long deadlineMs, String token) {
    if (token.isEmpty()) {
      return new Signature(deadlineMs, "");
    }
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(token.getBytes(UTF_8), HMAC));
      mac.update((deadlineMs + " ").getBytes(UTF_8));
      return new Signature(deadlineMs, Base64.getEncoder().encodeToString(mac.doFinal(message)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has " + HMAC, e);
    }
  }

  public static Signature in(Headers headers) {
    Header header = headers.lastHeader(HEADER);
    String text = header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
    int space = text.indexOf(' ');
    return text.matches("\\d{1,18} \\S{0,64}")
        ? new Signature(Long.parseLong(text.substring(0, space)), text.substring(space + 1))
        : NONE;
  }

  public void addTo(Headers headers) {
    headers.add(HEADER, (deadlineMs + " " + mac).getBytes(UTF_8));
  }

  /** With no token, any message is signed. */
  public boolean signs(byte[] message, String token) {
    return token.isEmpty()
        || MessageDigest.isEqual(
            of(message, deadlineMs, token).mac.getBytes(UTF_8), mac.getBytes(UTF_8));
  }
}
