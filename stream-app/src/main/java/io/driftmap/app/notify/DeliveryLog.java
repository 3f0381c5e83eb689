package io.driftmap.app.notify;

import io.driftmap.app.concurrent.RepeatLimit;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One receiver's metrics and log. No label comes from an event, so their number is fixed. */
final class DeliveryLog {
  private static final Logger LOG = LoggerFactory.getLogger(DeliveryLog.class);

  /** A failure is logged anew if it begins differently, as with another status. */
  private static final int STATUS_LENGTH = "HTTP 400".length();

  /** What became of a record of the events topic. */
  enum Disposition {
    DELIVERED,
    REFUSED,
    FILTERED,
    MERGED,
    PAST,
    UNREADABLE
  }

  private final String receiver;
  private final MeterRegistry registry;
  private final Counter failures;
  private final RepeatLimit repeats = new RepeatLimit(Duration.ofMinutes(5));
  private volatile Optional<Instant> waitingSince = Optional.empty();
  private volatile boolean gone;
  private boolean failing;

  DeliveryLog(String receiver, MeterRegistry registry) {
    this.receiver = receiver;
    this.registry = registry;
    // Every series exists from the start, so that a rule sees its first increase.
    List.of(Disposition.values()).forEach(this::outcomes);
    failures =
        Counter.builder("driftmap.delivery.failures")
            .description("Attempts that failed, and will be made again")
            .tag("receiver", receiver)
            .register(registry);
    Gauge.builder("driftmap.delivery.wait.seconds", this::waitSeconds)
        .description("Time since the event that is being sent was raised")
        .tag("receiver", receiver)
        .register(registry);
    Gauge.builder("driftmap.delivery.disabled", () -> gone ? 1 : 0)
        .description("1 once the receiver has answered 410, and is sent nothing more")
        .tag("receiver", receiver)
        .register(registry);
  }

  boolean isGone() {
    return gone;
  }

  void gone(String reason) {
    gone = true;
    LOG.error(
        "Receiver {} is gone ({}), and is sent nothing more; its events wait until run starts again,"
            + " so mend its URL or remove it",
        receiver,
        reason);
  }

  void merged() {
    outcomes(Disposition.MERGED).increment();
  }

  void waitingSince(Optional<Instant> raised) {
    waitingSince = raised;
  }

  void delivered(Notice notice) {
    outcomes(Disposition.DELIVERED).increment();
    LOG.info("Receiver {} took event {} of {}", receiver, notice.id(), notice.event().time());
    if (failing) {
      failing = false;
      LOG.info("Receiver {} takes events again", receiver);
    }
  }

  void refused(Notice notice, String reason) {
    outcomes(Disposition.REFUSED).increment();
    LOG.error(
        "Receiver {} refused event {} ({}), which is passed over: {}",
        receiver,
        notice.id(),
        reason,
        notice.link());
  }

  void unsilenced() {
    if (repeats.isDue("silence")) {
      LOG.warn(
          "Receiver {} does not take silences, so it may repeat an alert that is acknowledged; let driftmap use /api/v2/silences and /api/v2/silence",
          receiver);
    }
  }

  void filtered() {
    outcomes(Disposition.FILTERED).increment();
  }

  void past(Notice notice) {
    outcomes(Disposition.PAST).increment();
    if (repeats.isDue("past")) {
      LOG.info(
          "Receiver {} is not sent history, such as an event of {}. What is still open is sent"
              + " once the network has caught up; if these readings are live, raise notify.maxAge",
          receiver,
          notice.event().time());
    }
  }

  void unreadable(int partition, long offset) {
    outcomes(Disposition.UNREADABLE).increment();
    if (repeats.isDue("unreadable")) {
      LOG.warn("Offset {} of partition {} of the events topic holds no event", offset, partition);
    }
  }

  void failed(String reason) {
    failures.increment();
    if (repeats.isDue("failed " + reason.substring(0, Math.min(STATUS_LENGTH, reason.length())))
        || !failing) {
      LOG.warn("Cannot deliver to {} ({}); its events wait, and are tried again", receiver, reason);
    }
    failing = true;
  }

  private double waitSeconds() {
    return waitingSince
        .map(since -> Math.max(0, Duration.between(since, Instant.now()).toMillis() / 1000.0))
        .orElse(0.0);
  }

  private Counter outcomes(Disposition outcome) {
    return Counter.builder("driftmap.deliveries")
        .description("Events by what became of them")
        .tags("receiver", receiver, "outcome", outcome.name().toLowerCase(Locale.ROOT))
        .register(registry);
  }
}
