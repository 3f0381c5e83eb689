package io.driftmap.app.notify;

import io.driftmap.app.config.NotifySettings;
import io.driftmap.app.kafka.Cluster;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends committed events to the receivers. Each has a thread and a consumer group of its own. */
public final class Delivery implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final NotifySettings settings;
  private final List<Destination> destinations;
  private final Map<Courier, Thread> couriers = new HashMap<>();

  /** Takes the secrets from the environment, so that a missing one is told before anything runs. */
  public Delivery(NotifySettings settings, Function<String, @Nullable String> environment) {
    this.settings = settings;
    destinations =
        settings.receivers().stream().map(each -> new Destination(each, environment)).toList();
  }

  /** Starts sending. Links lead to {@code serverUrl}, unless the settings give a public one. */
  public void start(Cluster cluster, String serverUrl, MeterRegistry metrics) {
    String dashboard = settings.dashboardUrl().orElse(serverUrl);
    for (Destination destination : destinations) {
      String name = destination.receiver().name();
      Courier courier = new Courier(cluster, destination, new Ledger(name, metrics), dashboard);
      Thread thread = new Thread(courier, "driftmap-notify-" + name);
      thread.setDaemon(true);
      couriers.put(courier, thread);
      thread.start();
    }
  }

  /** Waits for no receiver. An event that is under way is sent again by whoever reads next. */
  @Override
  public void close() {
    couriers.keySet().forEach(Courier::stop);
    long end = System.nanoTime() + PATIENCE.toNanos();
    try {
      for (Thread thread : couriers.values()) {
        TimeUnit.NANOSECONDS.timedJoin(thread, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // Any that is left is waiting for the broker.
    couriers.values().forEach(Thread::interrupt);
  }
}
