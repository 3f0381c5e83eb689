package io.driftmap.app.topology.input;

import io.driftmap.app.kafka.InputRecords;
import io.driftmap.app.payload.PayloadReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A consumer that stops an input partition before a record whose schema has yet to come from the
 * registry. A processor that waited for it instead would hold up its thread's other partitions,
 * outlast its transaction, and be put out of the group.
 */
class SchemaGate extends KafkaConsumer<byte[], byte[]> {
  private final String topic;
  private final PayloadReader payloads;

  /** The record at which each partition waits. */
  private final Map<TopicPartition, ConsumerRecord<byte[], byte[]>> stalled = new HashMap<>();

  /** Kafka Streams pauses partitions for reasons of its own, and those must stay paused. */
  private final Set<TopicPartition> pausedByStreams = new HashSet<>();

  SchemaGate(Map<String, Object> config, String topic, PayloadReader payloads) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.topic = topic;
    this.payloads = payloads;
  }

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    pausedByStreams.addAll(partitions);
    super.pause(partitions);
  }

  @Override
  public void resume(Collection<TopicPartition> partitions) {
    partitions.forEach(pausedByStreams::remove);
    super.resume(partitions.stream().filter(one -> !stalled.containsKey(one)).toList());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    release();
    ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(records.nextOffsets());
    for (TopicPartition partition : records.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> batch = new ArrayList<>();
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        if (!isReadable(record)) {
          // Streams commits the next offset, so that must not pass the record either.
          next.put(partition, stall(partition, record));
          break;
        }
        batch.add(record);
      }
      if (!batch.isEmpty()) {
        passed.put(partition, batch);
      }
    }
    return new ConsumerRecords<>(passed, next);
  }

  private OffsetAndMetadata stall(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
    seek(partition, record.offset());
    super.pause(List.of(partition));
    stalled.put(partition, record);
    return new OffsetAndMetadata(record.offset(), record.leaderEpoch(), "");
  }

  private void release() {
    Map.copyOf(stalled)
        .forEach(
            (partition, record) -> {
              boolean assigned = assignment().contains(partition);
              if (!assigned || isReadable(record)) {
                stalled.remove(partition);
                if (assigned && !pausedByStreams.contains(partition)) {
                  super.resume(List.of(partition));
                }
              }
            });
  }

  private boolean isReadable(ConsumerRecord<byte[], byte[]> record) {
    return !record.topic().equals(topic)
        || InputRecords.isReadable(payloads, record.value(), record.headers());
  }
}
