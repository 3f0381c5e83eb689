package io.driftmap.app.topology.networks;

import io.driftmap.app.config.Durations;
import io.driftmap.app.config.Windowing;
import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.journal.HopBatch;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.client.NetworkSummary;
import io.driftmap.app.topology.input.HopBarrier;
import io.driftmap.app.topology.input.InputEnds;
import io.driftmap.app.topology.input.OffsetMarks;
import io.driftmap.app.topology.instance.HeapBudget;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One network's monitor, with all that depends on the wall clock: holds, refits and silence. */
final class Network {
  /** Each check stores the state, so a long silence must grow by one part in this many first. */
  private static final int CHECK_EVERY = 16;

  private record Running(HopBatch batch, CompletableFuture<HopOutbox> done) {}

  private final InstanceScope instance;
  private final OffsetMarks marks;
  private final String name;
  private final Storage storage;
  private final Output output;
  private final Monitor monitor;
  private final HopBarrier barrier;
  private final CatchUp timely;
  private @Nullable Running running;

  private long windowRows;
  private boolean alive;
  private boolean resuming;
  private boolean abandoned;
  private long heardAtNanos = System.nanoTime();
  private Duration furtherSilence = Duration.ZERO;
  private InputEnds.@Nullable Snapshot afterSilence;

  /**
   * Opens the monitor on this storage, of a network that was first heard at this wall-clock time.
   */
  Network(
      InstanceScope instance,
      OffsetMarks marks,
      String name,
      Storage storage,
      Output output,
      long startedMs) {
    this.instance = instance;
    this.marks = marks;
    this.name = name;
    this.storage = storage;
    this.output = output.marking(this::isTimely);
    monitor = new Monitor(instance.settings().forNetwork(name), name, storage, this.output);
    timely =
        CatchUp.of(
            startedMs,
            monitor.closedMs() != Hops.NONE && !monitor.isBehind(),
            System.currentTimeMillis());
    barrier = new HopBarrier(instance.ends(), marks);
  }

  String name() {
    return name;
  }

  Monitor monitor() {
    return monitor;
  }

  void accept(Reading reading) {
    alive |= monitor.accept(reading);
  }

  /** Ends a batch of readings. */
  void heard(int partition, boolean keyed) {
    claimHeap();
    barrier.heard(partition, keyed);
    if (alive) {
      alive = false;
      heardAtNanos = System.nanoTime();
      afterSilence = null;
      furtherSilence = Duration.ZERO;
    }
  }

  /**
   * Admits deferred readings, and puts out what the transaction can take of a finished refit's
   * results and then of a snapshot. Returns whether it did any of that.
   */
  boolean collect() {
    if (!output.hasRoom()) {
      return false;
    }
    resuming = monitor.resume();
    boolean finished = running != null && running.done.isDone();
    while (running != null && finished && output.hasRoom()) {
      HopOutbox outbox = running.done.join();
      if (!monitor.awaits(running.batch)
          || (outbox.send(name, output, storage) && !monitor.publish(running.batch))) {
        running = null;
      }
    }
    boolean writing = monitor.isWriting();
    monitor.write(output::hasRoom);
    return resuming || finished || writing;
  }

  /** Whether {@link #collect} may have work. */
  boolean hasOutput() {
    return resuming
        || (running != null && running.done.isDone())
        || monitor.isDeferring()
        || monitor.isWriting();
  }

  /** Releases the hops that it can, and returns whether others are held. */
  boolean release() {
    // The marks do not know of deferred readings, so no hop is released while those are admitted.
    return !resuming && barrier.release(monitor.clock(), System.nanoTime());
  }

  /** Starts a refit of released hops, and returns whether there was one to start. */
  boolean begin() {
    windowRows = monitor.windowRows();
    claimHeap();
    running = monitor.begin().map(this::start).orElse(null);
    return running != null;
  }

  boolean isFitting() {
    return running != null && !abandoned;
  }

  /**
   * Tells the instance what it needs of the heap.
   *
   * @throws HeapBudget.Exceeded if that is too much
   */
  private void claimHeap() {
    instance
        .heap()
        .claim(
            name,
            HeapBudget.bytes(
                instance.settings().forNetwork(name).config(),
                monitor.clock().maxVoters(),
                windowRows));
  }

  /** The readings that its refit keeps on the heap. */
  long rowsInRefit() {
    return running == null ? 0 : running.batch.rows();
  }

  /**
   * Returns whether it has just fallen silent, or has stayed so for a while longer. That counts
   * only once the input has been read.
   */
  boolean noticeSilence() {
    Windowing window = instance.settings().forNetwork(name).config().window();
    Duration lasted = window.silence().plus(furtherSilence);
    afterSilence =
        afterSilence == null
            ? instance.ends().since(heardAtNanos + lasted.toNanos())
            : afterSilence;
    if (afterSilence == null || !marks.passedAll(afterSilence)) {
      return false;
    }
    if (!monitor.isSilent()) {
      monitor.fallSilent("no current reading has come for " + Durations.format(window.silence()));
    }
    monitor.staySilent(lasted);
    furtherSilence =
        furtherSilence.plus(Collections.max(List.of(window.hop(), lasted.dividedBy(CHECK_EVERY))));
    afterSilence = null;
    return true;
  }

  NetworkSummary summary(Instant heard) {
    return new NetworkSummary(
        name,
        monitor.isSilent() ? NetworkSummary.State.SILENT : NetworkSummary.State.ACTIVE,
        monitor.clock().voters(),
        monitor.waiting(),
        Optional.of(monitor.closedMs()).filter(hop -> hop != Hops.NONE).map(Instant::ofEpochMilli),
        heard,
        "");
  }

  boolean isAbandoned() {
    return abandoned;
  }

  /** Ends it for good. */
  void abandon() {
    abandoned = true;
    instance.heap().release(name);
    if (running != null) {
      running.batch.abandon();
    }
  }

  private boolean isTimely(Instant time) {
    return timely.includes(time);
  }

  private Running start(HopBatch batch) {
    return new Running(
        batch,
        CompletableFuture.supplyAsync(
            () -> {
              batch.run(instance.telemetry()::refitted);
              return new HopOutbox(batch);
            },
            instance.refits()));
  }
}
