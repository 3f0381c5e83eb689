package io.driftmap.app.cli;

import io.driftmap.app.broker.BrokerNotice;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --bootstrap} option, and what stands in for it. */
final class BootstrapOption {
  private static final Duration STEP = Duration.ofMillis(250);
  private static final Duration START_UP = Duration.ofSeconds(20);

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description =
          "The Kafka brokers; by default bootstrap.servers in kafka.properties, or else the embedded one.")
  @Nullable String address;

  /** The brokers that the user named. */
  Optional<String> named(Config config) {
    return Optional.ofNullable(address)
        .or(
            () ->
                Optional.ofNullable(
                    config.kafka().properties(System::getenv).get(Cluster.BOOTSTRAP)));
  }

  /** Connects to those, or to an embedded broker, which may still be starting. */
  Cluster connect(Config config, Console console) {
    Optional<String> found = named(config).or(() -> BrokerNotice.find(config.name()));
    if (found.isEmpty()) {
      console.note("Waiting for an embedded broker to start");
    }
    for (long step = 0; found.isEmpty() && step < START_UP.dividedBy(STEP); step++) {
      Pause.of(STEP);
      found = BrokerNotice.find(config.name());
    }
    return Cluster.connect(
        config,
        found.orElseThrow(
            () ->
                new InputException(
                    "no broker is named or running; start driftmap run -c %s, or give --bootstrap HOST:PORT"
                        .formatted(config.origin()))));
  }
}
