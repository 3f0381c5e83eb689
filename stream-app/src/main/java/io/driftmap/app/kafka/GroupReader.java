package io.driftmap.app.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a topic's committed records one at a time, at least once, sharing them with the rest of its
 * group. A record may stay in hand for any time, so long as {@link #holds} is called meanwhile.
 */
public final class GroupReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GroupReader.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration COMMIT = Duration.ofSeconds(10);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Instant since;

  /** Where the group will stand once the record in hand is done. */
  private final Map<TopicPartition, OffsetAndMetadata> ahead = new HashMap<>();

  private Optional<TopicPartition> inHand = Optional.empty();

  /** Joins the group. If that is new, it starts with the records written {@code since} then. */
  public GroupReader(Cluster cluster, String topic, String group, Instant since) {
    this.since = since;
    Map<String, Object> properties = TopicReader.properties(cluster);
    properties.put("group.id", group);
    properties.put("client.id", group);
    properties.put("max.poll.records", 1);
    properties.putIfAbsent("session.timeout.ms", 10_000);
    consumer =
        cluster.create(
            () ->
                new KafkaConsumer<>(
                    properties, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    consumer.subscribe(List.of(topic), new Shares());
  }

  /** Takes the next record in hand, or none after a short wait. */
  public Optional<ConsumerRecord<byte[], byte[]>> next() {
    consumer.resume(consumer.paused());
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    ahead.putAll(records.nextOffsets());
    inHand = records.partitions().stream().findFirst();
    if (inHand.isEmpty()) {
      // Passes transaction markers, which Kafka's tools would show as lag.
      done();
    }
    return inHand.map(partition -> records.records(partition).get(0));
  }

  /** Stays in the group, and says whether the record in hand is still this member's. */
  public boolean holds() {
    consumer.pause(consumer.assignment());
    ConsumerRecords<byte[], byte[]> early = consumer.poll(Duration.ZERO);
    // A partition that was assigned during that poll was not paused.
    early.forEach(
        record ->
            consumer.seek(new TopicPartition(record.topic(), record.partition()), record.offset()));
    return inHand.isPresent();
  }

  /** Moves the group past the record in hand. */
  public void done() {
    inHand = Optional.empty();
    try {
      if (!ahead.isEmpty()) {
        consumer.commitSync(Map.copyOf(ahead), COMMIT);
        ahead.clear();
      }
    } catch (CommitFailedException | RebalanceInProgressException | RetriableException e) {
      LOG.debug("A commit failed, so a record may be taken twice");
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }

  private final class Shares implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      partitions.forEach(ahead::remove);
      inHand = inHand.filter(partition -> !partitions.contains(partition));
    }

    /** Fixes a new group's start at once, so that it stays there however long a record takes. */
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      Map<TopicPartition, OffsetAndMetadata> known = consumer.committed(Set.copyOf(partitions));
      Map<TopicPartition, Long> times = new HashMap<>();
      partitions.stream()
          .filter(partition -> known.get(partition) == null)
          .forEach(partition -> times.put(partition, since.toEpochMilli()));
      if (times.isEmpty()) {
        return;
      }
      Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
      // The ends come first, so that a record written between the two requests is not passed.
      consumer
          .endOffsets(times.keySet())
          .forEach((partition, end) -> starts.put(partition, new OffsetAndMetadata(end)));
      consumer
          .offsetsForTimes(times)
          .forEach(
              (partition, first) -> {
                if (first != null) {
                  starts.put(partition, new OffsetAndMetadata(first.offset()));
                }
              });
      starts.forEach(consumer::seek);
      consumer.commitSync(starts);
    }
  }
}
