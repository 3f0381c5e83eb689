package io.driftmap.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.broker.Ports;
import io.driftmap.app.config.Config;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.testing.Child;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Outputs;
import io.driftmap.app.testing.Recording;
import io.driftmap.schemas.Observation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes under faults, while readings flow. Each kind of fault happens once; {@code
 * -Ddriftmap.faults=100} goes on with more, at random.
 */
class FaultsIT {
  private static final int NETWORKS = 4;
  private static final int HOURS_A_FAULT = 20;
  private static final String YAML =
      Feed.YAML
          + """
      kafka:
        properties: {session.timeout.ms: 4000, transaction.timeout.ms: 6000, num.standby.replicas: 1}
      """;

  private enum Fault {
    RESTART,
    KILL,
    KILL_AND_LOSE_STATE,
    KILL_BROKER,
    SECOND_INSTANCE_LEAVES,
    SECOND_INSTANCE_TAKES_OVER
  }

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Random random = new Random(Long.getLong("driftmap.seed", 1));
  private final List<Child> children = new ArrayList<>();
  private final List<Observation> sent = new ArrayList<>();
  private final int port = Ports.free();
  private Child broker;
  private Child instance;

  /** The number of the newest data directory, and that of the running instance. */
  private int state;

  private int home;

  @AfterEach
  void killAll() {
    children.forEach(Child::close);
  }

  @Test
  void theOutputIsThatOfAnUndisturbedRun() throws Exception {
    Config config = Config.load(Files.writeString(directory.resolve("monitor.yaml"), YAML));
    startBroker();
    instance = run(state);
    instance.awaitNote("Ready");
    int kinds = Fault.values().length;

    try (Cluster cluster = Cluster.connect(config, address());
        Publisher publisher = Publisher.open(cluster)) {
      for (int i = 0; i < Integer.getInteger("driftmap.faults", kinds); i++) {
        Fault fault = Fault.values()[i < kinds ? i : random.nextInt(kinds)];
        System.out.println("Fault " + (i + 1) + ": " + fault + ", with logs in " + directory);
        inflict(fault, publisher, i * HOURS_A_FAULT);
      }

      Recording expected = Recording.live(config, sent);
      Outputs outputs = new Outputs(cluster);
      outputs.awaitExactly(expected);
      Eventually.holds(
          () ->
              assertThat(outputs.rejections())
                  .hasSize(expected.refusals.size())
                  .isNotEmpty()
                  .extracting(rejection -> rejection.origin())
                  .doesNotHaveDuplicates());
      instance.terminate();
    }
  }

  private void inflict(Fault fault, Publisher publisher, int hour) throws Exception {
    boolean shared =
        fault == Fault.SECOND_INSTANCE_LEAVES || fault == Fault.SECOND_INSTANCE_TAKES_OVER;
    Child second = shared ? run(++state) : instance;
    instance.awaitNote("Ready");
    second.awaitNote("Ready");
    List<Observation> batch = disordered(hour);
    sent.addAll(batch);
    CompletableFuture<Void> feeding = CompletableFuture.runAsync(() -> trickle(batch, publisher));
    Pause.of(Duration.ofMillis(200 + random.nextInt(2000)));
    assertThat(instance.isAlive()).as(instance.err()).isTrue();
    switch (fault) {
      case KILL, KILL_AND_LOSE_STATE -> {
        instance.close();
        instance = run(fault == Fault.KILL ? home : ++state);
      }
      case RESTART -> {
        instance.terminate();
        instance = run(home);
      }
      case KILL_BROKER -> {
        broker.close();
        startBroker();
      }
      case SECOND_INSTANCE_LEAVES -> second.terminate();
      case SECOND_INSTANCE_TAKES_OVER -> {
        instance.close();
        instance = second;
      }
    }
    home =
        fault == Fault.KILL_AND_LOSE_STATE || fault == Fault.SECOND_INSTANCE_TAKES_OVER
            ? state
            : home;
    feeding.join();
    publisher.flush();
  }

  /** Some hours of every network, with readings that come again, or too late. */
  private List<Observation> disordered(int from) {
    List<Observation> batch = new ArrayList<>();
    for (int hour = from; hour < from + HOURS_A_FAULT; hour++) {
      for (int network = 0; network < NETWORKS; network++) {
        batch.addAll(Feed.of("n" + network, 24, hour, hour + 1));
        batch.add(
            Feed.reading(
                "n" + network, random.nextInt(26), Math.max(0, hour - random.nextInt(18))));
      }
    }
    return batch;
  }

  private static void trickle(List<Observation> batch, Publisher publisher) {
    for (Observation observation : batch) {
      publisher.accept(observation);
      Pause.of(Duration.ofMillis(1));
    }
  }

  private void startBroker() throws IOException {
    Child started = start("broker", "--port", Integer.toString(port), "--data-dir", "broker");
    Eventually.holds(() -> assertThat(started.out() + started.err()).isNotEmpty());
    assertThat(started.err()).isEmpty();
    broker = started;
  }

  private Child run(int dataDirectory) {
    return start(
        "run",
        "--verbose",
        "-c",
        "monitor.yaml",
        "--bootstrap",
        address(),
        "--data-dir",
        "state" + dataDirectory,
        "--http",
        "0");
  }

  private Child start(String... arguments) {
    Child child = Child.driftmap(directory, arguments);
    children.add(child);
    return child;
  }

  private String address() {
    return Ports.LOOPBACK + ":" + port;
  }
}
