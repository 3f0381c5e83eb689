package io.driftmap.app.monitor;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.Admission;
import io.driftmap.app.monitor.intake.Checkpoint;
import io.driftmap.app.monitor.intake.OpenWindow;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.clock.NetworkClock;
import io.driftmap.app.monitor.intake.command.CommandQueue;
import io.driftmap.app.monitor.intake.command.FiledCommand;
import io.driftmap.app.monitor.intake.command.UndoLog;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.journal.StoredPipeline;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.app.monitor.state.store.Storage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a network has been closed, and what rests on that: its window, its pipeline, the readings
 * that those need, and the checkpoint to which a clock that jumped can take them back.
 */
final class ClosedHops {
  final StoredPipeline pipeline;
  final CommandQueue commands;

  /** The last hop that has closed, or {@link Hops#NONE}. */
  long closedMs = NONE;

  private final Settings settings;
  private final Hops hops;
  private final String network;
  private final Admission admission;
  private final NetworkClock clock;
  private final ReadingStore readings;
  private final Checkpoint checkpoint;
  private final UndoLog undoable;
  private @Nullable OpenWindow window;

  ClosedHops(
      Settings settings,
      String network,
      Storage storage,
      Admission admission,
      StoredPipeline pipeline) {
    this.settings = settings;
    this.network = network;
    this.admission = admission;
    this.pipeline = pipeline;
    hops = settings.hops();
    clock = admission.clock;
    readings = admission.readings;
    checkpoint = new Checkpoint(storage.within("checkpoint/"));
    commands = new CommandQueue(storage.within("commands/"), hops);
    undoable = new UndoLog(storage, hops);
  }

  /** Takes note that a command has had its turn after this hop. */
  void acted(FiledCommand filed, long lastMs, boolean applied) {
    commands.remove(filed);
    if (applied && checkpoint.exists()) {
      undoable.add(filed, lastMs);
    }
  }

  /** The hop to which the clock last came back, or {@link Hops#NONE}. */
  long returnedMs() {
    return undoable.returnedMs();
  }

  /** Undoes the hops since the clock jumped from this one, all of which have closed. */
  void goBack(long fromMs) {
    if (fromMs == NONE) {
      // First, since a checkpoint keeps its readings.
      checkpoint.delete();
      dropUpTo(closedMs);
      forget();
    } else if (checkpoint.isFor(fromMs)) {
      dropUpTo(closedMs);
      window = null;
      pipeline.close();
      closedMs = checkpoint.restoreInto(readings, pipeline.journal);
      undoable.redo(commands, fromMs, closedMs);
    }
  }

  /** Forgets the hops that have closed, and files the waiting readings by their own times. */
  void startOver() {
    List<Reading> waiting = readings.after(closedMs).toList();
    List.copyOf(readings.hops()).forEach(readings::drop);
    waiting.forEach(reading -> readings.add(hops.endMsAfter(reading.timeMs()), reading));
    checkpoint.delete();
    forget();
  }

  /** Has the window read again, since it has run ahead of the hops that closed. */
  void reopenWindow() {
    window = null;
  }

  /** Hops that bring nothing new are skipped, except the first whose window is empty. */
  long nextEndMs(long afterMs) {
    Long next = readings.hops().higher(afterMs);
    long withReadingsMs = next == null ? Long.MAX_VALUE : next;
    return afterMs >= clock.releasedMs() || withReadingsMs == hops.nextMs(afterMs)
        ? withReadingsMs
        : Math.min(withReadingsMs, Math.max(window().emptiesAtMs(), hops.nextMs(afterMs)));
  }

  OpenWindow window() {
    window = window == null ? OpenWindow.stored(settings, network, closedMs, readings) : window;
    return window;
  }

  long rowsAt(long endMs) {
    long stored =
        readings.hops().subSet(settings.keptFromMs(endMs), false, endMs, true).stream()
            .mapToLong(readings::count)
            .sum();
    return Math.min(stored, settings.config().limits().readings());
  }

  /** Takes the checkpoint if a jump is next, and gives the last hop that may close now. */
  long checkpointIfDue() {
    admission.checkForJump();
    long fromMs = admission.jump.fromMs();
    if (fromMs == NONE || checkpoint.isFor(fromMs)) {
      return Long.MAX_VALUE;
    }
    if (nextEndMs(closedMs) <= fromMs || commands.precedes(fromMs + 1)) {
      return fromMs;
    }
    undoable.clear();
    checkpoint.take(
        fromMs, settings.keptFromMs(pipeline.firstHopMs(closedMs)), closedMs, pipeline.journal);
    return Long.MAX_VALUE;
  }

  /** Forgets the readings that no window and no restoration needs. */
  void dropExpired() {
    if (closedMs != NONE) {
      dropUpTo(settings.keptFromMs(pipeline.firstHopMs(closedMs)));
    }
  }

  private void dropUpTo(long lastMs) {
    readings.hops().headSet(lastMs, true).stream()
        .filter(hopEndMs -> !checkpoint.keeps(hopEndMs))
        .toList()
        .forEach(readings::drop);
  }

  private void forget() {
    closedMs = NONE;
    window = null;
    pipeline.close();
    pipeline.journal.clear();
  }
}
