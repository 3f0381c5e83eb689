package io.driftmap.app.monitor;

import io.driftmap.app.monitor.clock.Hops;
import io.driftmap.app.monitor.command.FiledCommand;
import io.driftmap.app.monitor.pipeline.AtomicPipeline;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.window.Window;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The slow part of closing some of a network's hops. It touches no store and puts nothing out, so
 * it may run on any thread, for any time, and be abandoned.
 */
public final class Refit {
  final @Nullable String notice;
  final List<Closing> closings;
  final List<HopReport> reports = new ArrayList<>();

  /** The commands that act after its last hop, and what each gave. */
  final Map<FiledCommand, HopReport> answers = new LinkedHashMap<>();

  final @Nullable String silence;
  final long lastEndMs;

  /** The event time until which the wall clock shows a silence, or {@link Hops#NONE}. */
  private final long silentUntilMs;

  private final Commands commands;
  private final Supplier<Opened> open;
  private final BiFunction<Pipeline, Window, HopReport> closeHop;
  @Nullable AtomicPipeline pipeline;
  byte[] saved = {};
  private volatile boolean abandoned;

  /** A pipeline, with the report of what was rebuilt in it if anything was. */
  record Opened(AtomicPipeline pipeline, List<HopReport> reports) {}

  /** The commands that are due, and the window of the hop that they follow. */
  record Commands(List<FiledCommand> due, Supplier<Window> window) {
    static final Commands NONE =
        new Commands(
            List.of(),
            () -> {
              throw new IllegalStateException("no command is due");
            });
  }

  Refit(
      Supplier<Opened> open,
      BiFunction<Pipeline, Window, HopReport> closeHop,
      @Nullable String notice,
      List<Closing> closings,
      Commands commands,
      @Nullable String silence,
      long lastEndMs,
      long silentUntilMs) {
    this.commands = commands;
    this.silentUntilMs = silentUntilMs;
    this.open = open;
    this.closeHop = closeHop;
    this.notice = notice;
    this.closings = closings;
    this.silence = silence;
    this.lastEndMs = lastEndMs;
  }

  /** The readings in its windows, which is a measure of its memory. */
  public long rows() {
    return closings.stream().mapToLong(closing -> closing.window().size()).sum();
  }

  /** Does the work, passing on each hop's report and nanoseconds, and saves the state once. */
  public void run(ObjLongConsumer<HopReport> timer) {
    saved = runUnsaved(timer).save();
  }

  /** Stops after the hop in hand. */
  public void abandon() {
    abandoned = true;
  }

  AtomicPipeline runUnsaved(ObjLongConsumer<HopReport> timer) {
    Opened opened = open.get();
    AtomicPipeline current = opened.pipeline();
    reports.addAll(opened.reports());
    if (notice != null) {
      reports.add(current.announce(closings.get(0).window().endMs(), notice));
    }
    for (int i = 0; i < closings.size() && !abandoned; i++) {
      long startedNanos = System.nanoTime();
      HopReport report = close(current, closings.get(i), closeHop);
      reports.add(report);
      timer.accept(report, System.nanoTime() - startedNanos);
    }
    if (silence != null) {
      reports.add(current.silent(lastEndMs, silence));
    }
    if (silentUntilMs != Hops.NONE) {
      reports.add(current.silentUntil(silentUntilMs));
    }
    commands.due.forEach(
        one -> answers.put(one, current.apply(one.command(), one.timeMs(), commands.window)));
    pipeline = current;
    return current;
  }

  private static HopReport close(
      AtomicPipeline pipeline, Closing closing, BiFunction<Pipeline, Window, HopReport> closeHop) {
    long endMs = closing.window().endMs();
    return closing.excess() == null
        ? pipeline.corrected(
            pipeline.close(closing.window(), closing.rebuild(), closeHop),
            closing.window(),
            closing.late())
        : pipeline.failed(endMs, closing.excess());
  }
}
