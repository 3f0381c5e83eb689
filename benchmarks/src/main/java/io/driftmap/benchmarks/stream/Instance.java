package io.driftmap.benchmarks.stream;

import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.topology.MonitorApp;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One instance of a monitor, with a state directory and metrics of its own. */
final class Instance implements AutoCloseable {
  final Path state;
  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final MonitorApp app;

  /** Starts it, and waits until it has its share of the work. */
  Instance(Rig rig, Cluster cluster) throws IOException {
    state = Files.createTempDirectory(rig.directory, "state");
    app = MonitorApp.start(cluster, state, metrics);
    app.started().join();
  }

  int networks() {
    return (int) metrics.get("driftmap.networks").gauge().value();
  }

  @Override
  public void close() {
    app.close();
  }
}
