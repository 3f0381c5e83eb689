package io.driftmap.app.monitor;

import static io.driftmap.app.monitor.clock.Hops.NONE;

import io.driftmap.app.monitor.clock.Hops;
import io.driftmap.app.monitor.clock.NetworkClock;
import io.driftmap.app.monitor.command.CommandQueue;
import io.driftmap.app.monitor.command.FiledCommand;
import io.driftmap.app.monitor.pipeline.AtomicPipeline;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.reading.Packer;
import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.app.monitor.reading.Unpacker;
import io.driftmap.app.monitor.store.ReadingStore;
import io.driftmap.app.monitor.store.Storage;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.OperatorCommand;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One network's state machine. A driver gives it readings, releases hops on its {@link #clock}, and
 * closes them in three steps: {@link #begin}, {@link Refit#run} and {@link #complete}. Nothing of a
 * hop is put out or stored before the last, so {@link #save} gives a consistent state at any
 * moment.
 */
public final class Monitor {
  private static final int VERSION = 1;
  private static final String HEAD = "head";

  /** The key of the pipeline's state, as the first release named it. */
  private static final String PIPELINE = "watcher";

  /** The key of what the next hop is to announce. */
  private static final String NOTICE = "notice";

  /** The key of {@link Settings#filing}, unless that is empty. */
  private static final String FILING = "filing";

  private static final int HOPS_A_REFIT = 32;
  private static final int ROWS_A_REFIT = 200_000;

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

  private long closedMs = NONE;
  private boolean silent;
  private Map<String, String> learnedUnder;

  private @Nullable OpenWindow window;
  private @Nullable AtomicPipeline pipeline;
  private @Nullable Refit running;
  private @Nullable String silence;
  private long silentForMs;
  private byte @Nullable [] unsavedPipeline;

  /** The monitor that was saved on this storage, or a new one. */
  public Monitor(Settings settings, String network, Storage storage, Listener listener) {
    this(settings, network, storage, listener, Pipeline::close);
  }

  /** With another way to close a hop, through which a test injects faults. */
  Monitor(
      Settings settings,
      String network,
      Storage storage,
      Listener listener,
      BiFunction<Pipeline, Window, HopReport> closeHop) {
    this.closeHop = closeHop;
    this.settings = settings;
    this.hops = settings.hops();
    this.network = network;
    this.storage = storage;
    this.listener = listener;
    admission = new Admission(settings, network, storage, listener, this::startOver);
    checkpoint = new Checkpoint(storage.within("checkpoint/"));
    commands = new CommandQueue(storage.within("commands/"), hops);
    clock = admission.clock;
    readings = admission.readings;
    learnedUnder = settings.learnedUnder();
    byte[] head = storage.get(HEAD);
    if (head != null) {
      Unpacker in = new Unpacker(head, VERSION);
      closedMs = in.integer();
      silent = in.flag();
      learnedUnder = new TreeMap<>();
      while (in.hasMore()) {
        learnedUnder.put(in.text(), in.text());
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
    return commands.all();
  }

  /** The readings that are far ahead of the clock, or wait to see whether it goes back. */
  public long waiting() {
    return admission.waiting();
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
        || settingsChanged()
        || nextEndMs(closedMs) <= clock.releasedMs()
        || !due(closedMs).isEmpty();
  }

  /** Starts to close some of the released hops, unless there are none or that is under way. */
  public Optional<Refit> begin() {
    if (running != null || !isBehind()) {
      return Optional.empty();
    }
    long untilMs = Math.min(clock.releasedMs(), checkpointIfDue());
    List<Closing> closings = new ArrayList<>();
    long lastMs = closedMs;
    long rows = 0;
    while (nextEndMs(lastMs) <= untilMs
        && (lastMs == NONE || !commands.precedes(nextEndMs(lastMs)))
        && closings.size() < HOPS_A_REFIT
        && rows < ROWS_A_REFIT) {
      lastMs = nextEndMs(lastMs);
      Closing closing = window().advance(lastMs, readings.read(lastMs));
      closings.add(closing);
      rows += closing.window().size();
    }
    boolean drained = nextEndMs(lastMs) > clock.releasedMs();
    byte[] stored = closings.isEmpty() ? null : storage.get(NOTICE);
    String notice = stored == null ? null : new Unpacker(stored, VERSION).text();
    boolean last = drained && lastMs != NONE;
    List<FiledCommand> due = due(lastMs);
    running =
        new Refit(
            open(),
            closeHop,
            notice,
            closings,
            due.isEmpty() ? Refit.Commands.NONE : new Refit.Commands(due, window().current(lastMs)),
            last ? silence : null,
            lastMs,
            last ? silentUntilMs(lastMs) : NONE);
    silence = drained ? null : silence;
    silentForMs = drained ? 0 : silentForMs;
    return Optional.of(running);
  }

  /** Puts out what a refit found, and moves on to its last hop. */
  public void complete(Refit refit) {
    if (!refit.equals(running)) {
      return;
    }
    refit.closings.forEach(this::account);
    for (HopReport report : refit.reports) {
      report.fits().forEach(listener::fit);
      report.events().forEach(listener::event);
    }
    refit.answers.forEach(this::answer);
    if (refit.notice != null) {
      storage.put(NOTICE, null);
    }
    running = null;
    closedMs = refit.lastEndMs;
    pipeline = refit.pipeline;
    unsavedPipeline = refit.saved;
    learnedUnder = settings.learnedUnder();
    List.copyOf(readings.hops().headSet(settings.keptFromMs(closedMs), true))
        .forEach(readings::drop);
  }

  /** Writes what changed to the storage. */
  public void save() {
    admission.save();
    if (!settings.filing().isEmpty() && storage.get(FILING) == null) {
      storage.put(FILING, new Packer(VERSION).text(settings.filing()).toBytes());
    }
    if (unsavedPipeline != null) {
      storage.putLarge(PIPELINE, unsavedPipeline);
      unsavedPipeline = null;
    }
    Packer out = new Packer(VERSION).integer(closedMs);
    // A silence that is not yet reported will be noticed again.
    out.flag(silent && silence == null && (running == null || running.silence == null));
    learnedUnder.forEach((key, value) -> out.text(key).text(value));
    storage.put(HEAD, out.toBytes());
  }

  /** The same after refits that did not save the pipeline. */
  void saveWhole() {
    unsavedPipeline = pipeline == null ? unsavedPipeline : pipeline.save();
    save();
  }

  /** At the end of the input, releases what it can. */
  void releaseRest() {
    admission.releaseRest();
  }

  /** At the end of the input, lets the commands act that the clock never reached. */
  void releaseCommands() {
    for (FiledCommand one : commands.all()) {
      commands.remove(one);
      commands.file(one.ticket(), one.command(), one.timeMs(), Math.max(closedMs, one.timeMs()));
    }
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

  private void answer(FiledCommand filed, HopReport report) {
    commands.remove(filed);
    for (Event event : report.events()) {
      if (event.data() instanceof CommandAnswer) {
        listener.answered(filed.ticket(), event);
      } else {
        listener.event(event);
      }
    }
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
    return silentForMs == 0
        ? NONE
        : Math.min(reachedMs, waitingMs == null ? reachedMs : waitingMs) - hops.hopMs();
  }

  /** Takes the checkpoint if a jump is next, and gives the last hop that may close now. */
  private long checkpointIfDue() {
    admission.checkForJump();
    long fromMs = admission.jump.fromMs();
    if (fromMs == NONE || checkpoint.isFor(fromMs)) {
      return Long.MAX_VALUE;
    }
    if (nextEndMs(closedMs) <= fromMs) {
      return fromMs;
    }
    checkpoint.take(
        fromMs, closedMs, readings, pipeline == null ? storedPipeline() : pipeline.save());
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
    if (fromMs == NONE || checkpoint.isFor(fromMs)) {
      List.copyOf(readings.hops().headSet(closedMs, true)).forEach(readings::drop);
      closedMs = NONE;
      unsavedPipeline = null;
      window = null;
      pipeline = null;
    }
    if (checkpoint.isFor(fromMs)) {
      closedMs = checkpoint.closedMs();
      unsavedPipeline = checkpoint.pipeline();
      checkpoint.restoreInto(readings);
    }
    admission.goBack();
  }

  private byte[] storedPipeline() {
    return unsavedPipeline == null ? storage.getLarge(PIPELINE) : unsavedPipeline;
  }

  private OpenWindow window() {
    if (window == null) {
      List<Reading> stored = new ArrayList<>();
      readings
          .hops()
          .headSet(closedMs, true)
          .forEach(hopEndMs -> stored.addAll(readings.read(hopEndMs)));
      window = new OpenWindow(settings, network, closedMs, stored);
    }
    return window;
  }

  private boolean settingsChanged() {
    return closedMs != NONE && !learnedUnder.equals(settings.learnedUnder());
  }

  /** Reads the storage now, and leaves the slow part to the refit's thread. */
  private Supplier<Refit.Opened> open() {
    AtomicPipeline live = pipeline;
    if (live != null) {
      return () -> new Refit.Opened(live, List.of());
    }
    if (closedMs == NONE) {
      return () -> new Refit.Opened(AtomicPipeline.start(settings.config(), network), List.of());
    }
    long atMs = closedMs;
    byte[] saved = storedPipeline();
    Map<String, String> savedUnder = learnedUnder;
    return () -> {
      List<HopReport> reports = new ArrayList<>();
      AtomicPipeline restored =
          AtomicPipeline.restore(settings.config(), network, saved, savedUnder, atMs, reports::add);
      return new Refit.Opened(restored, reports);
    };
  }

  private void account(Closing closing) {
    listener.counted(Outcome.USED, closing.used());
    listener.counted(
        Outcome.REPLACED, (int) OpenWindow.countComplete(closing.accepted()) - closing.used());
    if (closing.dropped()) {
      closing.refusals().forEach(listener::rejected);
      long hopEndMs = closing.window().endMs();
      readings.drop(hopEndMs);
      closing.accepted().forEach(reading -> readings.add(hopEndMs, reading));
    }
  }

  /** Forgets the hops that have closed, and files the waiting readings by their own times. */
  private void startOver() {
    List<Reading> waiting = new ArrayList<>();
    readings.drainAfter(closedMs, waiting::add);
    List.copyOf(readings.hops()).forEach(readings::drop);
    waiting.forEach(reading -> readings.add(hops.endMsAfter(reading.timeMs()), reading));
    closedMs = NONE;
    silent = false;
    silence = null;
    silentForMs = 0;
    window = null;
    pipeline = null;
    running = null;
  }
}
