package io.driftmap.app.monitor;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.Admission;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.clock.NetworkClock;
import io.driftmap.app.monitor.intake.command.FiledCommand;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.journal.HopBatch;
import io.driftmap.app.monitor.journal.StoredPipeline;
import io.driftmap.app.monitor.output.Listener;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.schemas.OperatorCommand;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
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

  /** The key of {@link Settings#filing}, unless that is empty. */
  private static final String FILING = "filing";

  private final Settings settings;
  private final Hops hops;
  private final Storage storage;
  private final Admission admission;
  private final NetworkClock clock;
  private final StoredPipeline pipeline;
  private final ClosedHops closed;
  private final Planner planner;

  private boolean silent;
  private @Nullable HopBatch running;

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
    this.settings = settings;
    this.storage = storage;
    hops = settings.hops();
    admission = new Admission(settings, network, storage, listener, this::startOver);
    clock = admission.clock;
    pipeline =
        new StoredPipeline(
            settings, network, storage, admission.readings, listener, snapshotBytesAHop);
    closed = new ClosedHops(settings, network, storage, admission, pipeline);
    planner = new Planner(hops, storage, admission, closed, listener, closeHop);
    byte[] head = storage.get(HEAD);
    if (head != null) {
      Unpacker in = new Unpacker(head, VERSION);
      closed.closedMs = in.integer();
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
    return closed.closedMs;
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
    planner.silentForMs = alive ? 0 : planner.silentForMs;
    return alive;
  }

  /**
   * Files an operator's command, which acts after the hops up to this event time. If those have
   * begun to close, or the time is {@link Hops#NONE}, it acts at once; but never before the
   * network's first hop.
   */
  public void file(String ticket, OperatorCommand command, long timeMs) {
    closed.commands.file(
        ticket, command, timeMs, running == null ? closed.closedMs : running.lastEndMs);
  }

  /** The commands that have yet to be answered. */
  public List<FiledCommand> unanswered() {
    return closed.commands.all().stream().filter(one -> !one.answered()).toList();
  }

  /** The readings that are far ahead of the clock, or wait to see whether it goes back. */
  public long waiting() {
    return admission.waiting();
  }

  /** About the most readings that the window will hold, up to the last hop that is released. */
  public long windowRows() {
    long lastMs = Math.max(closed.closedMs, clock.releasedMs());
    return lastMs == NONE
        ? 0
        : Math.max(
            closed.rowsAt(lastMs),
            closed.rowsAt(Math.min(lastMs, closed.nextEndMs(closed.closedMs))));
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
    planner.announce(reason);
  }

  /** The readings that have had no outcome, in an order that a restart keeps. */
  public Stream<Reading> unused() {
    return Stream.concat(admission.readings.after(closed.closedMs), admission.held());
  }

  /** The same, after those of the window. */
  public Stream<Reading> stored() {
    return Stream.concat(admission.readings.after(NONE), admission.held());
  }

  /** Lets the clock run on over the readings in hand, and then reports the silence. */
  public void fallSilent(String reason) {
    admission.releaseReadingsUpTo(hops.nextMs(hops.endMsAfter(clock.timeMs())));
    clock.forgetSilentPartitions();
    silent = true;
    planner.silence = reason;
  }

  /** After {@link #fallSilent}, says how long the silence has lasted by the wall clock. */
  public void staySilent(Duration lasted) {
    planner.silentForMs = lasted.toMillis();
  }

  /** Whether {@link #begin} may have work. */
  public boolean isBehind() {
    return planner.hasWork();
  }

  /** Starts to close some of the released hops, unless there are none or that is under way. */
  public Optional<HopBatch> begin() {
    if (running != null || !isBehind() || pipeline.isFull()) {
      return Optional.empty();
    }
    running = pipeline.restore(closed.closedMs).orElseGet(planner::plan);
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
    if (batch.failure != null) {
      closed.reopenWindow();
    }
    pipeline.complete(batch);
    return false;
  }

  /** False if the network has started over since this refit began, which makes it void. */
  public boolean awaits(HopBatch batch) {
    return batch.equals(running);
  }

  /**
   * Writes pieces of its snapshots, and rejections that have waited, for as long as there is room.
   */
  public void write(BooleanSupplier room) {
    admission.rejectLost(room);
    clock.write(room);
    pipeline.write(room);
  }

  /** Whether {@link #write} has work. */
  public boolean isWriting() {
    return admission.hasLost() || clock.isWriting() || pipeline.journal.isWriting();
  }

  /** Writes what changed to the storage. */
  public void save() {
    closed.dropExpired();
    admission.save();
    if (!settings.filing().isEmpty() && storage.get(FILING) == null) {
      storage.put(FILING, new Packer(VERSION).text(settings.filing()).toBytes());
    }

    Packer out = new Packer(VERSION).integer(closed.closedMs);
    // A silence that is not yet reported will be noticed again.
    out.flag(silent && planner.silence == null);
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
    closed.commands.hasten(closed.closedMs);
  }

  /** At the end of the input, rejects the readings that the clock never reached. */
  void rejectRest() {
    admission.rejectRest(closed.closedMs);
  }

  private void goBack() {
    long fromMs = admission.jump.fromMs();
    announce(
        "its clock had jumped to %s, but the readings went on before that, so it is back%s; check the sensors' clocks"
            .formatted(
                Instant.ofEpochMilli(clock.sealedMs()),
                fromMs == NONE ? " at its start" : " with all that it had learned"));
    closed.goBack(fromMs);
    admission.goBack();
  }

  private void startOver() {
    closed.startOver();
    silent = false;
    planner.silence = null;
    planner.silentForMs = 0;
    running = null;
  }
}
