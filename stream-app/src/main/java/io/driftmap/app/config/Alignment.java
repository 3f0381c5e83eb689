package io.driftmap.app.config;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;

/**
 * Cuts time into periods that start at midnight in a zone. Periods of up to an hour all have their
 * nominal length. Longer ones follow the local clock, so that a day may have 23 or 25 hours.
 */
public record Alignment(ZoneId zone) {
  public static final Alignment EPOCH = new Alignment(ZoneOffset.UTC);

  private static final long HOUR_MS = Duration.ofHours(1).toMillis();

  /** No reading has a time beyond this. The values that stand for "never" do, and have no zone. */
  private static final long MAX_MS = 1L << 50;

  /** The number of the period that holds a time. */
  public long index(long timeMs, long periodMs) {
    if (isUniform(timeMs, periodMs)) {
      return Math.floorDiv(timeMs + fixedOffsetMs(), periodMs);
    }
    long index = Math.floorDiv(wallMs(timeMs), periodMs);
    // A period may start within an hour that the clocks repeat or skip.
    if (startMs(index + 1, periodMs) <= timeMs) {
      return index + 1;
    }
    return startMs(index, periodMs) > timeMs ? index - 1 : index;
  }

  /** The first millisecond of a period. */
  public long startMs(long index, long periodMs) {
    long wallMs = index * periodMs;
    return isUniform(wallMs, periodMs) ? wallMs - fixedOffsetMs() : instantMs(wallMs);
  }

  /** The start of the period that holds a time. */
  public long floorMs(long timeMs, long periodMs) {
    return startMs(index(timeMs, periodMs), periodMs);
  }

  /** Its end. */
  public long nextMs(long timeMs, long periodMs) {
    return startMs(index(timeMs, periodMs) + 1, periodMs);
  }

  /** A time moved by a span, on the clock that such periods follow. */
  public long plusMs(long timeMs, long spanMs, long periodMs) {
    return spanMs == 0 || isUniform(timeMs, periodMs)
        ? timeMs + spanMs
        : instantMs(wallMs(timeMs) + spanMs);
  }

  /** What the local clock shows at a time, counted as if it were UTC. */
  private long wallMs(long timeMs) {
    return timeMs
        + 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(timeMs)).getTotalSeconds();
  }

  /**
   * A time as a summary gives it: in UTC, or as a local date, with the time unless periods are
   * days.
   */
  public String text(long timeMs, long periodMs) {
    Instant time = Instant.ofEpochMilli(timeMs);
    if (equals(EPOCH)) {
      return time.toString();
    }
    ZonedDateTime local = time.atZone(zone);
    return periodMs >= 24 * HOUR_MS && local.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? local.toLocalDate().toString()
        : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(local);
  }

  private boolean isUniform(long timeMs, long periodMs) {
    return zone instanceof ZoneOffset || periodMs <= HOUR_MS || timeMs > MAX_MS || timeMs < -MAX_MS;
  }

  /** Any fixed date would do, since zones have long moved by whole hours only. */
  private long fixedOffsetMs() {
    return 1000L
        * (zone instanceof ZoneOffset offset
                ? offset
                : zone.getRules().getStandardOffset(Instant.ofEpochSecond(1_700_000_000)))
            .getTotalSeconds();
  }

  private long instantMs(long wallMs) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(wallMs), ZoneOffset.UTC)
        .atZone(zone)
        .toInstant()
        .toEpochMilli();
  }
}
