package io.driftmap.app.monitor.reading;

import io.driftmap.schemas.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An observation's place, time and origin, with the values of a {@link ReadingLayout}. One that
 * lacks a value keeps none, but still shows that time passes.
 */
public final class Reading {
  /** The order of a window's rows. */
  public static final Comparator<Reading> ORDER =
      Comparator.comparingLong(Reading::timeMs).thenComparing(Reading::sensor);

  /** The values start with x, y and the response. */
  static final int FIRST_TERM = 3;

  private static final int CHUNK_BYTES = 256 * 1024;

  private final String sensor;
  private final long timeMs;
  private final int partition;
  private final long offset;
  final boolean geographic;
  final double[] values;
  final @Nullable String @Nullable [] labels;

  Reading(
      String sensor,
      long timeMs,
      int partition,
      long offset,
      boolean geographic,
      double[] values,
      @Nullable String @Nullable [] labels) {
    this.sensor = sensor;
    this.timeMs = timeMs;
    this.partition = partition;
    this.offset = offset;
    this.geographic = geographic;
    this.values = values;
    this.labels = labels;
  }

  public String sensor() {
    return sensor;
  }

  /** In epoch milliseconds. */
  public long timeMs() {
    return timeMs;
  }

  /** The input partition that it came from. */
  public int partition() {
    return partition;
  }

  public long offset() {
    return offset;
  }

  public boolean complete() {
    return values.length > 0;
  }

  /** Equal for readings with the same kind of coordinates, and text in the same terms. */
  public long kind() {
    long kind = geographic ? 1 : 0;
    for (int term = 0; labels != null && term < labels.length; term++) {
      kind = 31 * kind + (labels[term] == null ? 2 : 3);
    }
    return kind;
  }

  Location location() {
    return new Location(values[0], values[1], geographic);
  }

  @Nullable String label(int term) {
    return labels == null ? null : labels[term];
  }

  /** Packs readings into chunks far below Kafka's record limit, each after a header of its own. */
  public static void pack(
      List<Reading> readings, Supplier<Packer> header, Consumer<byte[]> chunks) {
    int next = 0;
    while (next < readings.size()) {
      Packer out = header.get();
      long timeMs = 0;
      long offset = 0;
      while (next < readings.size() && out.size() < CHUNK_BYTES) {
        Reading reading = readings.get(next++);
        out.text(reading.sensor).integer(reading.timeMs - timeMs);
        out.integer(reading.partition).integer(reading.offset - offset);
        reading.packValues(out);
        timeMs = reading.timeMs;
        offset = reading.offset;
      }
      chunks.accept(out.toBytes());
    }
  }

  /** The readings that follow a chunk's header. */
  public static List<Reading> unpack(Unpacker in) {
    List<Reading> readings = new ArrayList<>();
    long timeMs = 0;
    long offset = 0;
    while (in.hasMore()) {
      // A window holds each name many times.
      String sensor = in.text().intern();
      timeMs += in.integer();
      int partition = in.natural();
      offset += in.integer();
      boolean geographic = in.flag();
      double[] values = new double[in.count()];
      for (int i = 0; i < values.length; i++) {
        values[i] = in.number();
      }
      readings.add(
          new Reading(sensor, timeMs, partition, offset, geographic, values, unpackLabels(in)));
    }
    return readings;
  }

  private void packValues(Packer out) {
    out.flag(geographic).integer(values.length);
    for (double value : values) {
      out.number(value);
    }
    int terms = labels == null ? 0 : labels.length;
    out.integer(terms);
    for (int term = 0; term < terms; term++) {
      String label = label(term);
      out.text(label == null ? "" : label);
    }
  }

  private static @Nullable String @Nullable [] unpackLabels(Unpacker in) {
    int terms = in.count();
    if (terms == 0) {
      return null;
    }
    @Nullable String[] labels = new String[terms];
    for (int term = 0; term < terms; term++) {
      String label = in.text();
      labels[term] = label.isEmpty() ? null : label.intern();
    }
    return labels;
  }
}
