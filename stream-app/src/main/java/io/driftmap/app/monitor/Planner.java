package io.driftmap.app.monitor;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.Admission;
import io.driftmap.app.monitor.intake.Closing;
import io.driftmap.app.monitor.intake.OpenWindow;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.clock.NetworkClock;
import io.driftmap.app.monitor.intake.command.CommandQueue;
import io.driftmap.app.monitor.intake.command.FiledCommand;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.journal.HopBatch;
import io.driftmap.app.monitor.journal.StoredPipeline;
import io.driftmap.app.monitor.output.Listener;
import io.driftmap.app.monitor.output.Outcome;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Operation;
import io.driftmap.app.monitor.pipeline.Operation.Kind;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts a network's released hops, its commands and its silence in order, as the tasks of a {@link
 * HopBatch}. Each task has what to do on the worker thread, and what to put out afterwards.
 */
final class Planner {
  private static final int VERSION = 1;

  /** The key of what the next hop is to announce. */
  private static final String NOTICE = "notice";

  private static final int MAX_HOPS_A_BATCH = 32;

  /** Why the network is silent, until that is reported. */
  @Nullable String silence;

  /** How long it has been so by the wall clock, until that is planned. */
  long silentForMs;

  private final Hops hops;
  private final Storage storage;
  private final Listener listener;
  private final BiFunction<Pipeline, Window, HopReport> closeHop;
  private final NetworkClock clock;
  private final ReadingStore readings;
  private final ClosedHops closed;
  private final CommandQueue commands;
  private final StoredPipeline pipeline;

  Planner(
      Hops hops,
      Storage storage,
      Admission admission,
      ClosedHops closed,
      Listener listener,
      BiFunction<Pipeline, Window, HopReport> closeHop) {
    this.hops = hops;
    this.storage = storage;
    this.closed = closed;
    this.listener = listener;
    this.closeHop = closeHop;
    clock = admission.clock;
    readings = admission.readings;
    commands = closed.commands;
    pipeline = closed.pipeline;
  }

  /** Has the next hop repeat the network's status, with this reason. */
  void announce(String reason) {
    storage.put(NOTICE, new Packer(VERSION).text(reason).toBytes());
  }

  /** Whether {@link #plan} may have work. */
  boolean hasWork() {
    return silence != null
        || silentForMs > 0
        || (closed.closedMs != NONE && pipeline.isUnsettled())
        || closed.nextEndMs(closed.closedMs) <= clock.releasedMs()
        || !due(closed.closedMs).isEmpty();
  }

  /** The released hops up to the next command, and what follows them. */
  HopBatch plan() {
    long checkpointMs = closed.checkpointIfDue();
    long untilMs = Math.min(clock.releasedMs(), checkpointMs);
    List<HopBatch.Task> tasks = new ArrayList<>();
    long lastMs = closed.closedMs;
    byte[] notice = storage.get(NOTICE);
    if (notice != null && mayClose(lastMs, untilMs)) {
      tasks.add(
          task(
              Operation.of(
                  Kind.ANNOUNCE, closed.nextEndMs(lastMs), new Unpacker(notice, VERSION).text()),
              () -> storage.put(NOTICE, null)));
    }
    for (long rows = 0;
        mayClose(lastMs, untilMs) && tasks.size() < MAX_HOPS_A_BATCH && rows < HopBatch.MAX_ROWS;
        rows += closed.window().size()) {
      lastMs = closed.nextEndMs(lastMs);
      tasks.add(closing(lastMs));
    }
    if (closed.nextEndMs(lastMs) > clock.releasedMs()) {
      addSilence(tasks, lastMs);
    }
    for (FiledCommand filed : due(lastMs)) {
      // One whose time a jump passes acts after the checkpoint, however the hops were batched.
      if (filed.afterMs() <= checkpointMs) {
        tasks.add(command(filed, lastMs));
      }
    }
    return pipeline.batch(tasks, lastMs);
  }

  /** Whether the hop after this one is within a bound, and waits for no command. */
  private boolean mayClose(long lastMs, long untilMs) {
    long nextMs = closed.nextEndMs(lastMs);
    return nextMs <= untilMs && (lastMs == NONE || !commands.precedes(nextMs));
  }

  private List<FiledCommand> due(long afterMs) {
    return afterMs == NONE || commands.size() == 0
        ? List.of()
        : commands.due(closed.nextEndMs(afterMs), clock.releasedMs());
  }

  private HopBatch.Task closing(long endMs) {
    Closing closing = closed.window().advance(endMs, readings.read(endMs));
    String excess = closing.excess();
    Operation operation =
        excess == null
            ? pipeline.substitute(Operation.of(Kind.CLOSE, endMs, ""))
            : Operation.of(Kind.FAIL, endMs, excess);
    return new HopBatch.Task(
        operation,
        closed.window().size(),
        closing.refusals(),
        open -> {
          if (operation.kind() != Kind.CLOSE) {
            return operation.apply(open, OpenWindow.NONE);
          }
          Window rows = closing.window().get();
          HopReport report = closeHop.apply(open, rows);
          return closing.late().isEmpty() ? report : open.corrected(report, rows, closing.late());
        },
        report -> {
          listener.counted(Outcome.USED, closing.used());
          listener.counted(Outcome.REPLACED, closing.replaced());
          listener.refused(closing.refusals());
          readings.remove(endMs, closing.refused());
          closed.closedMs = endMs;
          report.fits().forEach(listener::fit);
          tell(operation, report, null);
        });
  }

  private void addSilence(List<HopBatch.Task> tasks, long lastMs) {
    String reason = silence;
    if (reason != null && lastMs != NONE) {
      tasks.add(task(Operation.of(Kind.FALL_SILENT, lastMs, reason), () -> silence = null));
    }
    if (silentForMs > 0 && lastMs != NONE) {
      tasks.add(
          task(new Operation(Kind.STAY_SILENT, lastMs, silentUntilMs(lastMs), "", null), () -> {}));
    }
    silence = lastMs == NONE ? null : silence;
    silentForMs = 0;
  }

  /**
   * The event time that a silence has reached, if that runs no faster than the wall clock. So a
   * pause in sending history is no outage, and nor is a time from which a reading waits.
   */
  private long silentUntilMs(long lastMs) {
    Long waitingMs = readings.hops().higher(lastMs);
    long reachedMs = lastMs + silentForMs - hops.graceMs();
    return Math.min(reachedMs, waitingMs == null ? reachedMs : waitingMs) - hops.hopMs();
  }

  private HopBatch.Task command(FiledCommand filed, long lastMs) {
    Operation operation =
        pipeline.substitute(
            new Operation(Kind.COMMAND, lastMs, filed.timeMs(), "", filed.command()));
    Supplier<Window> rows = closed.window().current(lastMs);
    return new HopBatch.Task(
        operation,
        0,
        List.of(),
        open -> operation.apply(open, rows),
        report -> {
          closed.acted(
              filed,
              lastMs,
              report.events().stream().anyMatch(event -> event.data() instanceof CommandApplied));
          tell(operation, report, filed);
        });
  }

  private HopBatch.Task task(Operation operation, Runnable done) {
    return new HopBatch.Task(
        operation,
        0,
        List.of(),
        open -> operation.apply(open, OpenWindow.NONE),
        report -> {
          done.run();
          tell(operation, report, null);
        });
  }

  private void tell(Operation operation, HopReport report, @Nullable FiledCommand cause) {
    pipeline.log(operation, report);
    for (Event event : report.events()) {
      if (cause == null || !(event.data() instanceof CommandAnswer)) {
        listener.event(event);
      } else if (!cause.answered()) {
        listener.answered(cause.ticket(), event, closed.returnedMs());
      }
    }
  }
}
