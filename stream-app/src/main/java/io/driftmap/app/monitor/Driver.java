package io.driftmap.app.monitor;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.pipeline.Pipeline;
import io.driftmap.app.monitor.store.MemoryStorage;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.Rejection;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Drives every network's monitor from one sequence of observations, in memory and on the caller's
 * thread. It puts out what the topology does for the same records, keyed by network.
 */
public final class Driver {
  private final Settings settings;
  private final Listener listener;
  private final BiFunction<Pipeline, Window, HopReport> closeHop;
  private final long mostNetworks;
  private final Map<String, Monitor> monitors = new TreeMap<>();
  private long offset;

  public Driver(Config config, Listener listener) {
    this(config, listener, Pipeline::close);
  }

  /** With another way to close a hop, through which a test injects faults. */
  Driver(Config config, Listener listener, BiFunction<Pipeline, Window, HopReport> closeHop) {
    this.closeHop = closeHop;
    this.settings = Settings.of(config);
    this.listener = listener;
    mostNetworks = (long) config.limits().networks() * config.kafka().partitions();
  }

  /** Gives the windows that a replay of these observations would close, and closes none. */
  public static void windows(Config config, List<Observation> observations, Consumer<Window> sink) {
    Driver driver =
        new Driver(
            config,
            event -> {},
            (pipeline, window) -> {
              sink.accept(window);
              return new HopReport(List.of(), List.of());
            });
    observations.forEach(driver::accept);
    driver.finish();
  }

  /** Takes the next observation, and closes the hops that it makes due. */
  public void accept(Observation observation) {
    long at = offset++;
    try {
      Monitor monitor = monitors.computeIfAbsent(observation.network(), this::start);
      monitor.accept(settings.read(observation, 0, at, listener));
      do {
        if (monitor.clock().wantedMs() > monitor.clock().releasedMs()) {
          monitor.clock().release(monitor.clock().wantedMs());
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

  /** Closes the remaining hops, at the end of the input. */
  public void finish() {
    for (Monitor monitor : monitors.values()) {
      monitor.releaseRest();
      drain(monitor);
      monitor.rejectRest();
    }
  }

  private Monitor start(String network) {
    if (monitors.size() >= mostNetworks) {
      throw new InputException(
          "the input has more than "
              + mostNetworks
              + " networks; check columns.network, or raise limits.networks");
    }
    return new Monitor(
        settings.forNetwork(network), network, new MemoryStorage(), listener, closeHop);
  }

  private static void drain(Monitor monitor) {
    for (Optional<Refit> next = monitor.begin(); next.isPresent(); next = monitor.begin()) {
      next.get().runUnsaved((report, nanos) -> {});
      monitor.complete(next.get());
    }
  }
}
