package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a task stores about a network beside its monitor. Times are by the wall clock. */
final class NetworkEntry {
  private static final int VERSION = 1;

  /** The same, with the place of a loaded state. */
  private static final int LOADED = 2;

  private static final long UNKNOWN = Long.MIN_VALUE;

  /** When its first reading arrived. */
  final long startedMs;

  /** When its last reading arrived. */
  long heardMs;

  /** Why it is quarantined, if it is. */
  @Nullable String quarantine;

  /**
   * Empty, or the id under which its state stays: that of the image that it was loaded from, or a
   * new one if its own place was still being cleared.
   */
  String image = "";

  /** The span of its readings' own times. */
  private long earliestMs;

  private long latestMs = UNKNOWN;

  private NetworkEntry(long startedMs, long earliestMs) {
    this.startedMs = startedMs;
    this.heardMs = startedMs;
    this.earliestMs = earliestMs;
  }

  /** That of a network with no readings yet. */
  static NetworkEntry start(long nowMs) {
    return new NetworkEntry(nowMs, Long.MAX_VALUE);
  }

  /** The first release stored no bytes. Those, or damaged ones, give a network of unknown age. */
  static NetworkEntry decode(byte[] bytes, long nowMs) {
    try {
      boolean loaded = Unpacker.hasVersion(bytes, LOADED);
      Unpacker in = new Unpacker(bytes, loaded ? LOADED : VERSION);
      NetworkEntry entry = new NetworkEntry(in.integer(), in.integer());
      entry.latestMs = in.integer();
      entry.heardMs = in.integer();
      entry.quarantine = in.flag() ? in.text() : null;
      entry.image = loaded ? in.text() : "";
      return entry;
    } catch (UnreadableStateException e) {
      return new NetworkEntry(nowMs, UNKNOWN);
    }
  }

  byte[] encode() {
    Packer out =
        new Packer(image.isEmpty() ? VERSION : LOADED)
            .integer(startedMs)
            .integer(earliestMs)
            .integer(latestMs);
    out.integer(heardMs).flag(quarantine != null);
    Optional.ofNullable(quarantine).ifPresent(out::text);
    return (image.isEmpty() ? out : out.text(image)).toBytes();
  }

  void heard(List<Reading> readings, long nowMs) {
    heardMs = nowMs;
    readings.forEach(reading -> cover(reading.timeMs(), reading.timeMs()));
  }

  /** Takes note that it has had readings of these times. */
  void cover(long fromMs, long toMs) {
    earliestMs = Math.min(earliestMs, fromMs);
    latestMs = Math.max(latestMs, toMs);
  }

  /** Whether its readings may span this long. */
  boolean spans(Duration length) {
    return earliestMs == UNKNOWN
        || (latestMs != UNKNOWN && latestMs - earliestMs >= length.toMillis());
  }
}
