package io.driftmap.benchmarks.stream;

import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.schemas.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "latency",
    description = "The time from a hop's closing record to its committed fit, on a live feed.")
final class Latency implements Callable<Integer> {
  private static final int WARM_UP_HOPS = 25;

  @Option(names = "--networks")
  int networks = 20;

  @Option(names = "--sensors")
  int sensors = 500;

  @Option(names = "--hops")
  int hops = 10;

  @Option(names = "--rate", description = "Records a second.")
  int rate = 10_000;

  private record Hop(String network, Instant end) {}

  private final Map<Hop, Long> closedAt = new ConcurrentHashMap<>();
  private final Map<Hop, Integer> votes = new HashMap<>();

  @Override
  public Integer call() throws Exception {
    Load load = new Load(networks, sensors, Load.stepsToClose(WARM_UP_HOPS + hops));
    List<Double> millis = new ArrayList<>();
    try (Rig rig = new Rig()) {
      Cluster cluster = rig.monitor("input");
      try (Instance instance = new Instance(rig, cluster);
          Publisher publisher = Publisher.open(cluster);
          FitFeed fits = new FitFeed(cluster)) {
        load.play(0, Load.stepsToClose(WARM_UP_HOPS), publisher);
        fits.await((long) networks * WARM_UP_HOPS);
        CompletableFuture<Void> feeding = CompletableFuture.runAsync(() -> feed(load, publisher));
        fits.await(
            (long) networks * (WARM_UP_HOPS + hops),
            (network, end) -> {
              long closed = Objects.requireNonNull(closedAt.get(new Hop(network, end)));
              millis.add((double) (System.nanoTime() - closed) / 1e6);
            });
        feeding.join();
      }
    }
    Rig.print(
        "%d fits of %d networks of %d sensors, at %d records/s: p50 %.0f ms, p99 %.0f ms",
        millis.size(),
        networks,
        sensors,
        rate,
        Rig.quantile(millis, 0.5),
        Rig.quantile(millis, 0.99));
    return 0;
  }

  private void feed(Load load, Publisher publisher) {
    long started = System.nanoTime();
    long[] sent = {0};
    load.play(
        Load.stepsToClose(WARM_UP_HOPS),
        load.steps,
        reading -> {
          if (sent[0]++ % 100 == 0) {
            Pause.of(
                Duration.ofNanos(started + sent[0] * 1_000_000_000 / rate - System.nanoTime()));
          }
          noteIfClosing(reading);
          publisher.accept(reading);
        });
  }

  /** A hop closes with the record that brings a majority of the sensors to its end and grace. */
  private void noteIfClosing(Observation reading) {
    Hop hop = new Hop(reading.network(), reading.time().minus(Duration.ofHours(1)));
    if (votes.merge(hop, 1, Integer::sum) == sensors / 2 + 1) {
      closedAt.put(hop, System.nanoTime());
    }
  }
}
