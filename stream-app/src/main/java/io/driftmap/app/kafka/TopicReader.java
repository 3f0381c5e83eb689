package io.driftmap.app.kafka;

import io.driftmap.app.config.InputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads a topic's committed records from its start. It joins no group, so it disturbs nobody. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;

  private TopicReader(Cluster cluster, TopicDescription topic) {
    this.cluster = cluster;
    Map<String, Object> properties = properties(cluster);
    consumer =
        cluster.create(
            () ->
                new KafkaConsumer<>(
                    properties, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    partitions =
        topic.partitions().stream()
            .map(p -> new TopicPartition(topic.name(), p.partition()))
            .toList();
    consumer.assign(partitions);
  }

  /** The properties of a consumer of committed records, in no group. */
  static Map<String, Object> properties(Cluster cluster) {
    Map<String, Object> properties = cluster.clientProperties("consumer.");
    properties.keySet().removeIf(key -> key.startsWith("group."));
    properties.put("enable.auto.commit", false);
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "earliest");
    properties.put("allow.auto.create.topics", false);
    // Closing waits for the fetch that is under way.
    properties.putIfAbsent("fetch.max.wait.ms", 100);
    return properties;
  }

  /** A reader of a topic that exists. */
  public static TopicReader open(Cluster cluster, String topic) {
    return new TopicReader(
        cluster,
        cluster
            .describe(topic)
            .orElseThrow(
                () ->
                    new InputException(
                        "the topic %s does not exist; start run first, or check name in %s"
                            .formatted(topic, cluster.config().origin()))));
  }

  /** Passes over everything that is there now. */
  public void skipToEnd() {
    consumer.endOffsets(partitions).forEach(consumer::seek);
  }

  /** Where each partition ends. */
  public Map<TopicPartition, Long> ends() {
    try {
      return consumer.endOffsets(partitions);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  /**
   * Goes to so many offsets before these ends, but not before the floors. Returns whether that is
   * as far back as it can go.
   */
  boolean seekBack(Map<TopicPartition, Long> ends, long offsets, Map<TopicPartition, Long> floors) {
    boolean all = true;
    for (Map.Entry<TopicPartition, Long> start : consumer.beginningOffsets(partitions).entrySet()) {
      long least = Math.max(start.getValue(), floors.getOrDefault(start.getKey(), 0L));
      long wanted = ends.getOrDefault(start.getKey(), 0L) - offsets;
      consumer.seek(start.getKey(), Math.max(least, wanted));
      all &= wanted <= least;
    }
    return all;
  }

  /** The next records, or none after a short wait. */
  public ConsumerRecords<byte[], byte[]> poll() {
    try {
      return consumer.poll(POLL);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  /** Gives every record that has been committed by now, and none after. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> sink) {
    try {
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      long heardNanos = System.nanoTime();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        ends.forEach(
            (partition, end) -> {
              records.records(partition).stream()
                  .filter(record -> record.offset() < end)
                  .forEach(sink);
              if (consumer.position(partition) > end) {
                consumer.seek(partition, end);
                consumer.pause(List.of(partition));
              }
            });
        heardNanos = records.nextOffsets().isEmpty() ? heardNanos : System.nanoTime();
        if (System.nanoTime() - heardNanos > PATIENCE.toNanos()) {
          throw new TimeoutException();
        }
      }
      consumer.resume(partitions);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
