package io.driftmap.app.monitor;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.command.Answers;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.journal.HopBatch;
import io.driftmap.app.monitor.output.Listener;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.MemoryStorage;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives every network's monitor from one sequence of observations, in memory and on the caller's
 * thread. It puts out what the topology does for the same records, keyed by network.
 */
public final class Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  private final Settings settings;
  private final Listener listener;
  private final BiFunction<Pipeline, Window, HopReport> closeHop;
  private final Supplier<Storage> storages;
  private final int partition;

  /**
   * Whether readings are numbered. In a live monitor, a number would pass for an offset of its
   * topic.
   */
  private final boolean offsets;

  private final long maxNetworks;
  private final Map<String, Monitor> monitors = new TreeMap<>();

  /** By network, the commands that no monitor has been given yet. */
  private final Map<String, Deque<Cue>> cues = new TreeMap<>();

  private long offset;

  public Driver(Config config, Listener listener) {
    this(config, listener, Pipeline::close);
  }

  /** With another way to close a hop, as one that watches the detector. */
  public Driver(
      Config config, Listener listener, BiFunction<Pipeline, Window, HopReport> closeHop) {
    this(Settings.of(config), listener, closeHop, MemoryStorage::new, 0, true);
  }

  /**
   * For one network, whose state a live monitor with these settings is to take over. Its readings
   * come on this partition there.
   */
  public Driver(Settings settings, Listener listener, Storage storage, int partition) {
    this(settings, listener, Pipeline::close, () -> storage, partition, false);
  }

  private Driver(
      Settings settings,
      Listener listener,
      BiFunction<Pipeline, Window, HopReport> closeHop,
      Supplier<Storage> storages,
      int partition,
      boolean offsets) {
    this.offsets = offsets;
    Config config = settings.config();
    this.closeHop = closeHop;
    this.settings = settings;
    this.storages = storages;
    this.partition = partition;
    this.listener = listener;
    maxNetworks = (long) config.limits().networks() * config.kafka().partitions();
  }

  /** Gives the windows that a replay of these observations would close, and closes none. */
  public static void windows(Config config, List<Observation> observations, Consumer<Window> sink) {
    Driver driver =
        new Driver(
            config,
            event -> {},
            (pipeline, window) -> {
              sink.accept(window);
              return HopReport.EMPTY;
            });
    observations.forEach(driver::accept);
    driver.finish();
  }

  /**
   * Takes a command, before any observation. A network's commands come in the order of their
   * acting.
   */
  public void cue(Cue cue) {
    cues.computeIfAbsent(cue.network(), unused -> new ArrayDeque<>()).add(cue);
  }

  /** Does the network's next reset or forget, after closing the hops before it. */
  public void restart(String network) {
    settle(network);
    Cue next = cuesOf(network).remove();
    OperatorCommand command =
        next instanceof Cue.Restart live ? live.command() : ((Cue.Timed) next).command();
    Instant time = next instanceof Cue.Restart live ? live.time() : ((Cue.Timed) next).time();
    Monitor old = monitors.remove(network);
    if (old == null && next instanceof Cue.Timed) {
      refuse(command, time, Answers.noSuchNetwork(network));
      return;
    }
    if (old != null) {
      old.unused()
          .filter(Reading::complete)
          .map(
              reading ->
                  settings.refusal(network, reading, Rejection.Reason.DISCARDED, Notices.DISCARDED))
          .forEach(listener::rejected);
    }
    listener.event(Answers.applied(settings.config().name(), command, time));
    listener.event(Notices.restarted(settings.config().name(), command, time));
  }

  /** Takes the next observation, and closes the hops that it makes due. */
  public void accept(Observation observation) {
    long at = offset++;
    String network = observation.network();
    while (!cues.isEmpty()
        && nextRestart(network)
            .filter(
                next ->
                    next instanceof Cue.Timed timed && !observation.time().isBefore(timed.time()))
            .isPresent()) {
      restart(network);
    }
    try {
      Monitor monitor = monitors.computeIfAbsent(network, this::start);
      monitor.accept(settings.read(observation, partition, offsets ? at : -1, listener));
      do {
        if (monitor.clock().wantedMs() > monitor.clock().releasedMs()) {
          handOver(network, monitor, false);
          monitor.clock().release(Math.min(monitor.clock().wantedMs(), lastHopMs(network)));
          drain(monitor);
        }
      } while (monitor.resume());
    } catch (BadObservationException e) {
      listener.rejected(new Refusal(e.reason(), e.getMessage(), observation, 0, at));
    }
  }

  /**
   * As {@link #accept(Observation)}, but rejects it as {@code run} would at this wall-clock time.
   */
  public void accept(Observation observation, Instant now) {
    Optional<String> ahead =
        settings.tooFarAhead(observation.time().toEpochMilli(), now.toEpochMilli());
    if (ahead.isPresent()) {
      listener.rejected(
          new Refusal(Rejection.Reason.FUTURE, ahead.get(), observation, 0, offset++));
    } else {
      accept(observation);
    }
  }

  /** Closes the remaining hops and answers the remaining commands, at the end of the input. */
  public void finish() {
    Notices.loneSensors(monitors.values().stream().filter(Monitor::isLone).count(), monitors.size())
        .ifPresent(LOG::warn);
    for (String network : cues.keySet()) {
      while (nextRestart(network).isPresent()) {
        restart(network);
      }
    }
    monitors.forEach((network, monitor) -> handOver(network, monitor, true));
    for (Monitor monitor : monitors.values()) {
      monitor.releaseRest();
      drain(monitor);
      monitor.releaseCommands();
      drain(monitor);
      monitor.rejectRest();
    }
    List.copyOf(cues.keySet()).forEach(network -> handOver(network, null, true));
  }

  /**
   * In place of {@link #finish}: stores a network's state as it stands, and gives the last hop that
   * has closed.
   */
  public long save(String network) {
    Monitor monitor = Objects.requireNonNull(monitors.get(network));
    drain(monitor);
    monitor.save();
    monitor.write(() -> true);
    return monitor.closedMs();
  }

  private Monitor start(String network) {
    if (monitors.size() >= maxNetworks) {
      throw new InputException(
          "the input has more than "
              + maxNetworks
              + " networks; check columns.network, or raise limits.networks");
    }
    Monitor monitor =
        new Monitor(settings.forNetwork(network), network, storages.get(), listener, closeHop, 0);
    handOver(network, monitor, false);
    return monitor;
  }

  /**
   * Files the commands up to the network's next restart, or refuses them if it has no monitor.
   * Unless {@code all}, it stops at one that came after a jump which has yet to be undone.
   */
  private void handOver(String network, @Nullable Monitor monitor, boolean all) {
    Deque<Cue> own = cuesOf(network);
    while (!own.isEmpty() && !restarts(own.element())) {
      if (!all
          && monitor != null
          && own.element() instanceof Cue.Timed next
          && !monitor.isPast(next.returnedMs())) {
        return;
      }
      Cue cue = own.remove();
      if (cue instanceof Cue.Recorded recorded) {
        listener.event(recorded.answer());
      } else if (cue instanceof Cue.Timed timed) {
        if (monitor == null) {
          refuse(timed.command(), timed.time(), Answers.noSuchNetwork(network));
        } else if (timed.command().action().managesNetwork()) {
          refuse(timed.command(), timed.time(), "only a live monitor can do that");
        } else {
          monitor.file("", timed.command(), timed.time().toEpochMilli());
        }
      }
    }
  }

  /** Lets all happen that comes before the network's next restart. */
  private void settle(String network) {
    Monitor monitor = monitors.get(network);
    if (monitor == null) {
      handOver(network, null, true);
      return;
    }
    handOver(network, monitor, true);
    Hops hops = settings.forNetwork(network).hops();
    boolean live = cuesOf(network).element() instanceof Cue.Restart;
    monitor
        .clock()
        .release(
            live
                ? lastHopMs(network)
                : Math.min(lastHopMs(network), hops.endMsAfter(monitor.clock().timeMs())));
    drain(monitor);
    monitor.releaseCommands();
    drain(monitor);
  }

  /** The last hop that the network may close before its next restart. */
  private long lastHopMs(String network) {
    Hops hops = settings.forNetwork(network).hops();
    return nextRestart(network)
        .map(
            next ->
                next instanceof Cue.Restart live
                    ? live.lastHopMs()
                    : hops.alignment()
                        .floorMs(((Cue.Timed) next).time().toEpochMilli(), hops.hopMs()))
        .orElse(Long.MAX_VALUE);
  }

  private Optional<Cue> nextRestart(String network) {
    return cuesOf(network).stream().filter(Driver::restarts).findFirst();
  }

  private Deque<Cue> cuesOf(String network) {
    return Objects.requireNonNullElseGet(cues.get(network), ArrayDeque::new);
  }

  private static boolean restarts(Cue cue) {
    return cue instanceof Cue.Restart
        || (cue instanceof Cue.Timed timed
            && (timed.command().action() == OperatorCommand.Action.RESET
                || timed.command().action() == OperatorCommand.Action.FORGET));
  }

  private void refuse(OperatorCommand command, Instant time, String reason) {
    listener.event(Answers.refused(settings.config().name(), command, time, reason));
  }

  private static void drain(Monitor monitor) {
    for (Optional<HopBatch> next = monitor.begin(); next.isPresent(); next = monitor.begin()) {
      next.get().run((report, nanos) -> {});
      monitor.complete(next.get());
      // As in a live monitor, what is stored is off the heap.
      monitor.save();
    }
  }
}
