package io.driftmap.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * On the event that answers a command: which record that was, and how it met the readings. The
 * event itself equals a replay's.
 *
 * @param lastHopMs for a restart, the last hop that had closed; for a filed command, the hop to
 *     which the clock had last come back from a jump
 * @param read for a restart, the offset by input partition before which the readings were the old
 *     network's
 */
public record AnswerHeader(String ticket, Kind kind, long lastHopMs, Map<Integer, Long> read) {
  private static final String NAME = "driftmap-command";
  private static final String VERSION = "1";

  /** Stored by name. */
  public enum Kind {
    /** It acted between two hops, at its event's time. */
    FILED,
    /** It reset or forgot the network. */
    RESTART,
    /** No reading bore on its answer. */
    OTHER
  }

  public static AnswerHeader of(String ticket, Kind kind) {
    return new AnswerHeader(ticket, kind, 0, Map.of());
  }

  /**
   * Names a record of the commands topic. The time tells it from one of an earlier topic of that
   * name.
   */
  public static String ticket(int partition, long offset, long timestampMs) {
    return partition + "/" + offset + "/" + Math.max(0, timestampMs);
  }

  /** Nothing, if there is none that this release can read. */
  public static Optional<AnswerHeader> in(Headers headers) {
    Header header = headers.lastHeader(NAME);
    String[] words =
        header == null || header.value() == null
            ? new String[0]
            : new String(header.value(), UTF_8).split(" ", -1);
    if (words.length < 4 || words.length % 2 != 0 || !words[0].equals(VERSION)) {
      return Optional.empty();
    }
    try {
      Map<Integer, Long> read = new TreeMap<>();
      for (int at = 4; at < words.length; at += 2) {
        read.put(Integer.parseInt(words[at]), Long.parseLong(words[at + 1]));
      }
      return Optional.of(
          new AnswerHeader(words[1], Kind.valueOf(words[2]), Long.parseLong(words[3]), read));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  public void addTo(Headers headers) {
    StringBuilder text =
        new StringBuilder(String.join(" ", VERSION, ticket, kind.name(), Long.toString(lastHopMs)));
    new TreeMap<>(read)
        .forEach(
            (partition, offset) -> text.append(' ').append(partition).append(' ').append(offset));
    headers.add(NAME, text.toString().getBytes(UTF_8));
  }
}
