package io.driftmap.app.topology;

import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;

/** Kafka Streams' properties: defaults, then the user's, then those that correctness rests on. */
public final class StreamsProperties {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          // After a crash the stores are kept, and only the changelog's tail is read.
          "enable.transactional.statestores",
          "true",
          // Heartbeats have their own thread, so this only sets how soon a dead instance is missed.
          "session.timeout.ms",
          "10000",
          "heartbeat.interval.ms",
          "1000",
          // A command does not wait for readings that are paused for their schema.
          "max.task.idle.ms",
          "-1",
          // A finished refit is noticed when a poll returns.
          "poll.ms",
          "20",
          "compression.type",
          "lz4",
          "linger.ms",
          "5",
          "batch.size",
          "131072",
          // Each transaction's first write is retried while the last one's markers are written.
          "retry.backoff.ms",
          "20",
          "rocksdb.config.setter",
          SmallRocksDb.class.getName());

  private StreamsProperties() {}

  /** The properties of an application of this name. */
  public static Properties of(Cluster cluster, String name, Path stateDirectory) {
    Properties properties = new Properties();
    properties.putAll(DEFAULTS);
    properties.put("state.dir", stateDirectory.toString());
    properties.putAll(cluster.properties());
    Map.of(
            "application.id", name,
            "processing.guarantee", "exactly_once_v2",
            "group.protocol", "classic")
        .forEach(
            (key, value) -> {
              Object given = properties.put(key, value);
              if (given != null && !given.equals(value)) {
                throw new InputException(
                    "%s: kafka.properties.%s can only be %s; remove it"
                        .formatted(cluster.config().origin(), key, value));
              }
            });
    return properties;
  }
}
