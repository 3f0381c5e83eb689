package io.driftmap.app.topology.input;

import io.driftmap.app.config.Durations;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How much of an instance's input is unread, and whether reading it has all but stopped. */
public final class InputProgress {
  private static final Logger LOG = LoggerFactory.getLogger(InputProgress.class);

  /** It is stalled if records have waited for this long, and it has taken fewer readings since. */
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final int MIN_READINGS = 1000;

  /** By partition, of those that it has. */
  private final Map<Integer, Long> positions = new HashMap<>();

  private Map<Integer, Long> awaited = Map.of();
  private long sinceNanos;
  private long readings;
  private volatile long unread;
  private volatile boolean stalled;

  public InputProgress(MeterRegistry metrics) {
    Gauge.builder("driftmap.input.unread", () -> unread)
        .description("Offsets of this instance's input partitions that it has yet to read")
        .register(metrics);
  }

  /** Says how far a partition has been read, and how many more readings that gave. */
  public synchronized void advance(int partition, long position, int taken) {
    positions.put(partition, position);
    readings += taken;
  }

  public synchronized void withdraw(int partition) {
    positions.remove(partition);
  }

  /** Compares the positions with the input's ends. With an excuse, it is not stalled. */
  public synchronized void check(InputEnds.Snapshot latest, boolean excused, long nowNanos) {
    unread = unread(latest.ends());
    if (excused || readings >= MIN_READINGS || unread(awaited) == 0) {
      if (stalled) {
        LOG.info("The input is being read again");
      }
      stalled = false;
      awaited = new HashMap<>(latest.ends());
      awaited.keySet().retainAll(positions.keySet());
      sinceNanos = nowNanos;
      readings = 0;
    } else if (!stalled && nowNanos - sinceNanos >= PATIENCE.toNanos()) {
      stalled = true;
      LOG.warn(
          "The monitor makes no progress, and is unready: {} records are unread, and it has taken {} readings in {}; check its CPU and heap, and the brokers' quotas, or add an instance",
          unread,
          readings,
          Durations.format(PATIENCE));
    }
  }

  public boolean isStalled() {
    return stalled;
  }

  private long unread(Map<Integer, Long> ends) {
    return positions.entrySet().stream()
        .mapToLong(one -> Math.max(0, ends.getOrDefault(one.getKey(), 0L) - one.getValue()))
        .sum();
  }
}
