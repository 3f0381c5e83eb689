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
public abstract class LiveMonitorFixture {
  protected static TestBroker broker;

  @TempDir protected Path directory;
  protected final Deque<AutoCloseable> opened = new ArrayDeque<>();
  protected MeterRegistry metrics = new SimpleMeterRegistry();
  protected String name;
  protected Cluster cluster;
  protected Outputs outputs;

  @BeforeAll
  protected static void startBroker(@TempDir Path logs) {
    broker = TestBroker.start(logs);
  }

  @AfterAll
  protected static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  protected void nameTheMonitor(TestInfo test) {
    name = test.getTestMethod().orElseThrow().getName();
  }

  @AfterEach
  protected void closeAll() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  protected Path configFile() {
    return directory.resolve("monitor.yaml");
  }

  protected void connect(String yaml) {
    try {
      Files.writeString(configFile(), "name: " + name + "\n" + yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    cluster = Cluster.connect(Config.load(configFile()), broker.address());
    opened.push(cluster);
    outputs = new Outputs(cluster);
  }

  protected void publish(List<Observation> feed) {
    try (Publisher publisher = Publisher.open(cluster)) {
      feed.forEach(publisher);
    }
  }
}
