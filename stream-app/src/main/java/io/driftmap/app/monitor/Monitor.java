package io.driftmap.app.monitor;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.Admission;
import io.driftmap.app.monitor.intake.Checkpoint;
import io.driftmap.app.monitor.intake.Closing;
import io.driftmap.app.monitor.intake.OpenWindow;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.clock.NetworkClock;
import io.driftmap.app.monitor.intake.command.CommandQueue;
import io.driftmap.app.monitor.intake.command.FiledCommand;
import io.driftmap.app.monitor.intake.command.UndoLog;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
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
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.OperatorCommand;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One network's state machine. A driver gives it readings, releases hops on its {@link #clock}, and
 * closes them in three steps: {@link #begin}, {@link HopBatch#run} and {@link #complete}. Nothing
 * of a hop is put out or stored before the last, which may be taken a hop at a time, so {@link
 * #save} gives a consistent state at any moment.
 */
public final class Monitor {
  private static final int VERSION = 1;
  private static final String HEAD = "head";

  /** The key of what the next hop is to announce. */
  private static final String NOTICE = "notice";

  /** The key of {@link Settings#filing}, unless that is empty. */
  private static final String FILING = "filing";

  private static final int MAX_HOPS_A_BATCH = 32;

  private final Settings settings;
  private final Hops hops;
  private final String network;
  private final Storage storage;
  private final Listener listener;
  private final BiFunction<Pipeline, Window, HopReport> closeHop;
  private final Admission admission;
  private final Checkpoint checkpoint;
  private final NetworkClock clock;
  private final ReadingStore readings;
  private final CommandQueue commands;

  private final UndoLog undoable;
  private final StoredPipeline pipeline;

  private long closedMs = NONE;
  private boolean silent;

  private @Nullable OpenWindow window;

  private @Nullable HopBatch running;
  private @Nullable String silence;
  private long silentForMs;

  /** The monitor that was saved on this storage, or a new one. */
  public Monitor(Settings settings, String network, Storage storage, Listener listener) {
    this(settings, network, storage, listener, Pipeline::close, StoredPipeline.LIVE_BYTES_A_HOP);
  }

  /** With another way to close a hop, and another cost of snapshots. */
  Monitor(
      Settings settings,
      String network,
      Storage storage,
      Listener listener,
      BiFunction<Pipeline, Window, HopReport> closeHop,
      int snapshotBytesAHop) {
    this.closeHop = closeHop;
    this.settings = settings;
    this.hops = settings.hops();
    this.network = network;
    this.storage = storage;
    this.listener = listener;
    admission = new Admission(settings, network, storage, listener, this::startOver);
    checkpoint = new Checkpoint(storage.within("checkpoint/"));
    commands = new CommandQueue(storage.within("commands/"), hops);
    undoable = new UndoLog(storage, hops);
    clock = admission.clock;
    readings = admission.readings;
    pipeline =
        new StoredPipeline(settings, network, storage, readings, listener, snapshotBytesAHop);
    byte[] head = storage.get(HEAD);
    if (head != null) {
      Unpacker in = new Unpacker(head, VERSION);
      closedMs = in.integer();
      silent = in.flag();
      pipeline.learnedUnder = new TreeMap<>();
      while (in.hasMore()) {
        pipeline.learnedUnder.put(in.text(), in.text());
      }
    }
  }

  /**
   * Whether a storage holds a monitor whose readings were filed under other hops than these
   * settings have.
   */
  public static boolean hasOtherHops(Settings settings, Storage storage) {
    byte[] stored = storage.get(FILING);
    return storage.get(HEAD) != null
        && !settings.filing().equals(stored == null ? "" : new Unpacker(stored, VERSION).text());
  }

  public NetworkClock clock() {
    return clock;
  }

  /** The last hop that has closed, or {@link Hops#NONE}. */
  public long closedMs() {
    return closedMs;
  }

  /** Whether it has fallen silent, and has not been heard since. */
  public boolean isSilent() {
    return silent;
  }

  /** Whether it has never had more than one sensor at a time. */
  public boolean isLone() {
    return clock.maxVoters() == 1;
  }

  /** Files a reading for its hop, and returns whether it shows that the network is alive. */
  public boolean accept(Reading reading) {
    boolean alive = admission.accept(reading);
    silent &= !alive;
    silentForMs = alive ? 0 : silentForMs;
    return alive;
  }

  /**
   * Files an operator's command, which acts after the hops up to this event time. If those have
   * begun to close, or the time is {@link Hops#NONE}, it acts at once; but never before the
   * network's first hop.
   */
  public void file(String ticket, OperatorCommand command, long timeMs) {
    commands.file(ticket, command, timeMs, running == null ? closedMs : running.lastEndMs);
  }

  /** The commands that have yet to be answered. */
  public List<FiledCommand> unanswered() {
    return commands.all().stream().filter(one -> !one.answered()).toList();
  }

  /** The readings that are far ahead of the clock, or wait to see whether it goes back. */
  public long waiting() {
    return admission.waiting();
  }

  /** About the most readings that the window will hold, up to the last hop that is released. */
  public long windowRows() {
    long lastMs = Math.max(closedMs, clock.releasedMs());
    return lastMs == NONE
        ? 0
        : Math.max(rowsAt(lastMs), rowsAt(Math.min(lastMs, nextEndMs(closedMs))));
  }

  /** Whether {@link #resume} has work, now or once the sealed hops have closed. */
  public boolean isDeferring() {
    return admission.isDeferring();
  }

  /**
   * Takes one step in bringing back a clock that jumped, and returns whether it did. The hops after
   * the jump close first, so that the output is the same however far closing lags behind.
   */
  public boolean resume() {
    if (admission.jump.isRefuted()
        && running == null
        && !isBehind()
        && clock.releasedMs() >= clock.sealedMs()) {
      goBack();
      return true;
    }
    return admission.admitDeferred();
  }

  /** Has the next hop repeat the network's status, with this reason. */
  public void announce(String reason) {
    storage.put(NOTICE, new Packer(VERSION).text(reason).toBytes());
  }

  /** Takes out the readings that have had no outcome, before the network's state is deleted. */
  public void drainUnused(Consumer<Reading> sink) {
    admission.drain(closedMs, sink, sink);
  }

  /** The same, and those of the window too. */
  public void drainAll(Consumer<Reading> sink) {
    readings
        .hops()
        .headSet(closedMs, true)
        .forEach(hopEndMs -> readings.read(hopEndMs).forEach(sink));
    drainUnused(sink);
  }

  /** Lets the clock run on over the readings in hand, and then reports the silence. */
  public void fallSilent(String reason) {
    admission.releaseReadingsUpTo(hops.nextMs(hops.endMsAfter(clock.timeMs())));
    clock.forgetSilentPartitions();
    silent = true;
    silence = reason;
  }

  /** After {@link #fallSilent}, says how long the silence has lasted by the wall clock. */
  public void staySilent(Duration lasted) {
    silentForMs = lasted.toMillis();
  }

  /** Whether {@link #begin} may have work. */
  public boolean isBehind() {
    return silence != null
        || silentForMs > 0
        || (closedMs != NONE && pipeline.isUnsettled())
        || nextEndMs(closedMs) <= clock.releasedMs()
        || !due(closedMs).isEmpty();
  }

  /** Starts to close some of the released hops, unless there are none or that is under way. */
  public Optional<HopBatch> begin() {
    if (running != null || !isBehind() || pipeline.isFull()) {
      return Optional.empty();
    }
    running = pipeline.restore(closedMs).orElseGet(this::plan);
    return Optional.of(running);
  }

  /** Puts out all that a refit found, and writes any snapshot whole. */
  public void complete(HopBatch batch) {
    while (publish(batch)) {}
    write(() -> true);
  }

  /** Puts out the next of a finished refit's reports; or else ends the refit, and returns false. */
  public boolean publish(HopBatch batch) {
    if (!batch.equals(running)) {
      return false;
    }
    if (batch.publish()) {
      return true;
    }
    running = null;
    window = batch.failure == null ? window : null;
    pipeline.complete(batch);
    return false;
  }

  /** False if the network has started over since this refit began, which makes it void. */
  public boolean awaits(HopBatch batch) {
    return batch.equals(running);
  }

  /** Writes pieces of its snapshots for as long as there is room. */
  public void write(BooleanSupplier room) {
    clock.write(room);
    pipeline.write(room);
  }

  /** Whether {@link #write} has work. */
  public boolean isWriting() {
    return clock.isWriting() || pipeline.journal.isWriting();
  }

  /** Writes what changed to the storage. */
  public void save() {
    dropExpired();
    admission.save();
    if (!settings.filing().isEmpty() && storage.get(FILING) == null) {
      storage.put(FILING, new Packer(VERSION).text(settings.filing()).toBytes());
    }

    Packer out = new Packer(VERSION).integer(closedMs);
    // A silence that is not yet reported will be noticed again.
    out.flag(silent && silence == null);
    pipeline.learnedUnder.forEach((key, value) -> out.text(key).text(value));
    storage.put(HEAD, out.toBytes());
  }

  /** Whether its clock has passed this hop, and not by a jump. Any clock has passed none. */
  boolean isPast(long hopEndMs) {
    admission.checkForJump();
    long fromMs = admission.jump.fromMs();
    return hopEndMs == NONE
        || (clock.sealedMs() > hopEndMs && (fromMs == NONE || fromMs > hopEndMs));
  }

  /** At the end of the input, releases what it can. */
  void releaseRest() {
    admission.releaseRest();
  }

  /** At the end of the input, lets the commands act that the clock never reached. */
  void releaseCommands() {
    commands.hasten(closedMs);
  }

  /** At the end of the input, rejects the readings that the clock never reached. */
  void rejectRest() {
    admission.rejectRest(closedMs);
  }

  private List<FiledCommand> due(long afterMs) {
    return afterMs == NONE || commands.size() == 0
        ? List.of()
        : commands.due(nextEndMs(afterMs), clock.releasedMs());
  }

  /** The released hops up to the next command, and what follows them. */
  private HopBatch plan() {
    long checkpointMs = checkpointIfDue();
    long untilMs = Math.min(clock.releasedMs(), checkpointMs);
    List<HopBatch.Task> tasks = new ArrayList<>();
    long lastMs = closedMs;
    byte[] notice = storage.get(NOTICE);
    if (notice != null
        && nextEndMs(lastMs) <= untilMs
        && (lastMs == NONE || !commands.precedes(nextEndMs(lastMs)))) {
      tasks.add(
          task(
              Operation.of(Kind.ANNOUNCE, nextEndMs(lastMs), new Unpacker(notice, VERSION).text()),
              () -> storage.put(NOTICE, null)));
    }
    for (long rows = 0;
        nextEndMs(lastMs) <= untilMs
            && (lastMs == NONE || !commands.precedes(nextEndMs(lastMs)))
            && tasks.size() < MAX_HOPS_A_BATCH
            && rows < HopBatch.MAX_ROWS;
        rows += window().size()) {
      lastMs = nextEndMs(lastMs);
      tasks.add(closing(lastMs));
    }
    if (nextEndMs(lastMs) > clock.releasedMs()) {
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

  private HopBatch.Task closing(long endMs) {
    Closing closing = window().advance(endMs, readings.read(endMs));
    String excess = closing.excess();
    Operation operation =
        excess == null
            ? pipeline.substitute(Operation.of(Kind.CLOSE, endMs, ""))
            : Operation.of(Kind.FAIL, endMs, excess);
    return new HopBatch.Task(
        operation,
        window().size(),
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
          closedMs = endMs;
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

  private HopBatch.Task command(FiledCommand filed, long lastMs) {
    Operation operation =
        pipeline.substitute(
            new Operation(Kind.COMMAND, lastMs, filed.timeMs(), "", filed.command()));
    Supplier<Window> rows = window().current(lastMs);
    return new HopBatch.Task(
        operation,
        0,
        List.of(),
        open -> operation.apply(open, rows),
        report -> {
          commands.remove(filed);
          if (checkpoint.exists()
              && report.events().stream()
                  .anyMatch(event -> event.data() instanceof CommandApplied)) {
            undoable.add(filed, lastMs);
          }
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
        listener.answered(cause.ticket(), event, undoable.returnedMs());
      }
    }
  }

  private long rowsAt(long endMs) {
    long stored =
        readings.hops().subSet(settings.keptFromMs(endMs), false, endMs, true).stream()
            .mapToLong(readings::count)
            .sum();
    return Math.min(stored, settings.config().limits().readings());
  }

  /** Forgets the readings that no window and no restoration needs. */
  private void dropExpired() {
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

  /** Hops that bring nothing new are skipped, except the first whose window is empty. */
  private long nextEndMs(long afterMs) {
    Long next = readings.hops().higher(afterMs);
    long withReadingsMs = next == null ? Long.MAX_VALUE : next;
    return afterMs >= clock.releasedMs() || withReadingsMs == hops.nextMs(afterMs)
        ? withReadingsMs
        : Math.min(withReadingsMs, Math.max(window().emptiesAtMs(), hops.nextMs(afterMs)));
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

  /** Takes the checkpoint if a jump is next, and gives the last hop that may close now. */
  private long checkpointIfDue() {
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

  /** Undoes the hops since the clock jumped, all of which have closed. */
  private void goBack() {
    long fromMs = admission.jump.fromMs();
    String notice =
        "its clock had jumped to %s, but the readings went on before that, so it is back%s; check the sensors' clocks"
            .formatted(
                Instant.ofEpochMilli(clock.sealedMs()),
                fromMs == NONE ? " at its start" : " with all that it had learned");
    announce(notice);
    if (fromMs == NONE) {
      checkpoint.delete();
      dropUpTo(closedMs);
      forgetHops();
    } else if (checkpoint.isFor(fromMs)) {
      dropUpTo(closedMs);
      window = null;
      pipeline.close();
      closedMs = checkpoint.restoreInto(readings, pipeline.journal);
      undoable.redo(commands, fromMs, closedMs);
    }
    admission.goBack();
  }

  private void forgetHops() {
    closedMs = NONE;
    window = null;
    pipeline.close();
    pipeline.journal.clear();
  }

  private OpenWindow window() {
    window = window == null ? OpenWindow.stored(settings, network, closedMs, readings) : window;
    return window;
  }

  /** Forgets the hops that have closed, and files the waiting readings by their own times. */
  private void startOver() {
    List<Reading> waiting = new ArrayList<>();
    readings.drainAfter(closedMs, waiting::add);
    List.copyOf(readings.hops()).forEach(readings::drop);
    waiting.forEach(reading -> readings.add(hops.endMsAfter(reading.timeMs()), reading));
    checkpoint.delete();
    forgetHops();
    silent = false;
    silence = null;
    silentForMs = 0;
    running = null;
  }
}
