package io.driftmap.app.testing;

import io.driftmap.app.broker.EmbeddedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** Apache's image where Docker answers, and the embedded broker elsewhere. */
public record TestBroker(String address, Runnable stop) implements AutoCloseable {
  public static TestBroker start(Path directory) {
    boolean installed =
        System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
    if (installed && DockerClientFactory.instance().isDockerAvailable()) {
      KafkaContainer container = new KafkaContainer("apache/kafka:4.1.0");
      container.start();
      return new TestBroker(container.getBootstrapServers(), container::stop);
    }
    EmbeddedBroker broker = EmbeddedBroker.start(directory, 0);
    return new TestBroker(broker.address(), broker::close);
  }

  @Override
  public void close() {
    stop.run();
  }
}
