package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.command.Answers;
import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.OperatorCommand;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A pipeline whose hops are all or nothing. It keeps a checkpoint and a log of the hops since. When
 * a hop throws, it restores the checkpoint and redoes the log. The pipeline is deterministic, so
 * the result does not depend on when the checkpoint was taken.
 */
public final class AtomicPipeline {
  private static final Logger LOG = LoggerFactory.getLogger(AtomicPipeline.class);

  /** A replay never saves, so a checkpoint is also taken when the log has this many entries. */
  private static final int MOST_LOGGED_HOPS = 16;

  private final Config config;
  private final String network;
  private final List<Consumer<Pipeline>> redoLog = new ArrayList<>();
  private Supplier<Pipeline> checkpoint;
  private Pipeline pipeline;

  private AtomicPipeline(
      Config config, String network, Pipeline pipeline, Supplier<Pipeline> checkpoint) {
    this.config = config;
    this.network = network;
    this.pipeline = pipeline;
    this.checkpoint = checkpoint;
  }

  /** One that knows nothing yet. */
  public static AtomicPipeline start(Config config, String network) {
    Supplier<Pipeline> fresh = () -> Pipeline.start(config, network);
    return new AtomicPipeline(config, network, fresh.get(), fresh);
  }

  /**
   * Carries on from stored bytes. What cannot be read, or depends on a setting that changed, is
   * rebuilt, and a status event at the last closed hop says so.
   *
   * @param savedUnder the settings at the time, which format 1 does not hold itself
   */
  public static AtomicPipeline restore(
      Config config,
      String network,
      byte[] saved,
      Map<String, String> savedUnder,
      long closedMs,
      Consumer<HopReport> reports) {
    Supplier<PipelineMapper.Restored> read =
        () -> PipelineMapper.restoreOrRebuild(config, network, saved, savedUnder);
    PipelineMapper.Restored restored = read.get();
    if (!restored.reasons().isEmpty()) {
      reports.accept(restored.pipeline().announce(closedMs, restored.reasons()));
    }
    return new AtomicPipeline(config, network, restored.pipeline(), () -> read.get().pipeline());
  }

  /**
   * Closes a hop, or else leaves everything as it was and reports the network as failing.
   *
   * @param rebuild makes the window again, so that the log need not hold it
   * @param closeHop {@link Pipeline#close}, but for a test
   */
  public HopReport close(
      Window window, Supplier<Window> rebuild, BiFunction<Pipeline, Window, HopReport> closeHop) {
    HopReport report;
    try {
      report = closeHop.apply(pipeline, window);
    } catch (RuntimeException e) {
      return rollBack(window.endMs(), e);
    }
    log(again -> again.close(rebuild.get()));
    return report;
  }

  /** As {@link Pipeline#corrected}. */
  public HopReport corrected(HopReport report, Window window, List<Reading> late) {
    return late.isEmpty() ? report : pipeline.corrected(report, window, late);
  }

  /**
   * Applies an operator's command after the hop of this window, or else leaves everything as it was
   * and refuses it.
   */
  public HopReport apply(OperatorCommand command, long timeMs, Supplier<Window> window) {
    Window last = window.get();
    HopReport report;
    try {
      report = pipeline.apply(command, timeMs, last);
    } catch (RuntimeException e) {
      LOG.warn("A command failed: {}", e.toString());
      undo(e);
      return new HopReport(
          List.of(
              Answers.refused(
                  config.name(),
                  command,
                  Instant.ofEpochMilli(Math.max(timeMs, last.endMs())),
                  "it met an internal error (" + e.getClass().getSimpleName() + ")")),
          List.of());
    }
    log(again -> again.apply(command, timeMs, window.get()));
    return report;
  }

  /** Says that the network has fallen silent, unless that is known. */
  public HopReport silent(long hopEndMs, String reason) {
    HopReport report = pipeline.silent(hopEndMs, reason);
    log(again -> again.silent(hopEndMs, reason));
    return report;
  }

  /** Opens the incident of a silence that has lasted until this event time, if that is too long. */
  public HopReport silentUntil(long timeMs) {
    HopReport report = pipeline.silentUntil(timeMs);
    log(again -> again.silentUntil(timeMs));
    return report;
  }

  /**
   * Repeats the present state, with something that the operator should know. It changes nothing.
   */
  public HopReport announce(long hopEndMs, String reason) {
    return pipeline.announce(hopEndMs, reason);
  }

  /** Says that a hop could not be closed, unless the last could not either. */
  public HopReport failed(long hopEndMs, String reason) {
    HopReport report = pipeline.failed(hopEndMs, reason);
    log(again -> again.failed(hopEndMs, reason));
    return report;
  }

  /**
   * The whole state, which becomes the checkpoint. For a large network it exceeds a Kafka record.
   */
  public byte[] save() {
    byte[] saved = PipelineMapper.save(pipeline);
    checkpoint = () -> PipelineMapper.restore(config, network, saved, Map.of()).pipeline();
    redoLog.clear();
    return saved;
  }

  private void log(Consumer<Pipeline> step) {
    redoLog.add(step);
    if (redoLog.size() > MOST_LOGGED_HOPS) {
      save();
    }
  }

  private HopReport rollBack(long hopEndMs, RuntimeException cause) {
    LOG.warn(
        "The hop that ends at {} failed: {}", Instant.ofEpochMilli(hopEndMs), cause.toString());
    undo(cause);
    // The class alone: the JVM drops the message of a frequent exception, and events must repeat.
    return failed(
        hopEndMs, "the refit met an internal error (" + cause.getClass().getSimpleName() + ")");
  }

  private void undo(RuntimeException cause) {
    LOG.debug("It failed here", cause);
    pipeline = checkpoint.get();
    redoLog.forEach(step -> step.accept(pipeline));
    if (!redoLog.isEmpty()) {
      // Or a fault that lasts would redo the log on every hop.
      save();
    }
  }
}
