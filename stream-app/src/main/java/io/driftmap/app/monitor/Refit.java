package io.driftmap.app.monitor;

import io.driftmap.app.monitor.watch.HopReport;
import io.driftmap.app.monitor.watch.Watcher;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The slow part of closing some of a network's hops. It touches no store and puts nothing out, so
 * it may run on any thread, for any time, and be abandoned.
 */
public final class Refit {
  private static final Logger LOG = LoggerFactory.getLogger(Refit.class);

  final List<Closing> closings;
  final List<HopReport> reports = new ArrayList<>();
  final @Nullable String silence;
  final long lastHop;
  private final Supplier<Recalled> recall;
  @Nullable Watcher watcher;
  byte[] saved = {};
  private volatile boolean abandoned;

  /** A watcher, with the report of its having been rebuilt if it was. */
  record Recalled(Watcher watcher, List<HopReport> reports) {}

  Refit(Supplier<Recalled> recall, List<Closing> closings, @Nullable String silence, long lastHop) {
    this.recall = recall;
    this.closings = closings;
    this.silence = silence;
    this.lastHop = lastHop;
  }

  /** The readings in its windows, which is a measure of its memory. */
  public long rows() {
    return closings.stream().mapToLong(closing -> closing.window().size()).sum();
  }

  /** Does the work, telling each hop's report and nanoseconds, and saves the watcher once. */
  public void run(ObjLongConsumer<HopReport> timer) {
    saved = watch(timer).save();
  }

  /** Stops after the hop in hand. */
  public void abandon() {
    abandoned = true;
  }

  Watcher watch(ObjLongConsumer<HopReport> timer) {
    Recalled recalled = recall.get();
    Watcher current = recalled.watcher();
    reports.addAll(recalled.reports());
    for (int i = 0; i < closings.size() && !abandoned; i++) {
      long started = System.nanoTime();
      HopReport report = close(current, closings.get(i));
      reports.add(report);
      timer.accept(report, System.nanoTime() - started);
    }
    if (silence != null) {
      reports.add(current.silent(lastHop, silence));
    }
    watcher = current;
    return current;
  }

  private static HopReport close(Watcher watcher, Closing closing) {
    long end = closing.window().end();
    if (closing.excess() != null) {
      return watcher.failed(end, closing.excess());
    }
    try {
      return watcher.close(closing.window());
    } catch (RuntimeException e) {
      // The class alone: the JVM drops the message of a frequent exception, and events must repeat.
      LOG.warn(
          "The refit of the hop that ends at {} failed: {}",
          Instant.ofEpochMilli(end),
          e.toString());
      LOG.debug("It failed here", e);
      return watcher.failed(
          end, "the refit met an internal error (" + e.getClass().getSimpleName() + ")");
    }
  }
}
