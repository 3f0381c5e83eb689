package io.driftmap.app.topology;

import io.driftmap.app.config.Config;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.testing.Outputs;
import io.driftmap.app.testing.TestBroker;
import io.driftmap.schemas.Observation;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** A broker for a class of tests, and for each test a monitor's topics, named after it. */
abstract class LiveMonitorFixture {
  static TestBroker broker;

  @TempDir Path directory;
  final Deque<AutoCloseable> opened = new ArrayDeque<>();
  MeterRegistry metrics = new SimpleMeterRegistry();
  String name;
  Cluster cluster;
  Outputs outputs;

  @BeforeAll
  static void startBroker(@TempDir Path logs) {
    broker = TestBroker.start(logs);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void nameTheMonitor(TestInfo test) {
    name = test.getTestMethod().orElseThrow().getName();
  }

  @AfterEach
  void closeAll() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  Path configFile() {
    return directory.resolve("monitor.yaml");
  }

  void connect(String yaml) {
    try {
      Files.writeString(configFile(), "name: " + name + "\n" + yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    cluster = Cluster.connect(Config.load(configFile()), broker.address());
    opened.push(cluster);
    outputs = new Outputs(cluster);
  }

  void publish(List<Observation> feed) {
    try (Publisher publisher = Publisher.open(cluster)) {
      feed.forEach(publisher);
    }
  }
}
