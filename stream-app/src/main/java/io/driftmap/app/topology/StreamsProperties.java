package io.driftmap.app.topology;

import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;

/** Kafka Streams' properties: defaults, then the user's, then those that correctness rests on. */
public final class StreamsProperties {
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          // After a crash the stores are kept, and only the changelog's tail is read.
          Map.entry("enable.transactional.statestores", "true"),
          // Heartbeats have their own thread, so this only sets how soon a dead instance is missed.
          Map.entry("session.timeout.ms", "10000"),
          Map.entry("heartbeat.interval.ms", "1000"),
          // A command does not wait for readings that are paused for their schema.
          Map.entry("max.task.idle.ms", "-1"),
          // A finished refit is noticed when a poll returns.
          Map.entry("poll.ms", "20"),
          // What one poll brings of a network goes into one transaction.
          Map.entry("main.consumer.max.partition.fetch.bytes", "262144"),
          Map.entry("compression.type", "lz4"),
          Map.entry("linger.ms", "5"),
          Map.entry("batch.size", "131072"),
          // Each transaction's first write is retried while the last one's markers are written.
          Map.entry("retry.backoff.ms", "20"),
          Map.entry("rocksdb.config.setter", SmallRocksDb.class.getName()));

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
