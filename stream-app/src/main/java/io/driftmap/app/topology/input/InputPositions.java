package io.driftmap.app.topology.input;

import io.driftmap.app.payload.PayloadReader;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.transaction.Transactions;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Tells a processor where its stream thread's consumer stands. Records alone cannot: a partition
 * may end in transaction markers or aborted records, or have had all of its records deleted.
 */
public final class InputPositions implements KafkaClientSupplier {
  private static final ThreadLocal<MainConsumer> POLLING = new ThreadLocal<>();

  private final String topic;
  private final PayloadReader payloads;

  private final Transactions transactions;

  public InputPositions(String topic, PayloadReader payloads, Transactions transactions) {
    this.transactions = transactions;
    this.topic = topic;
    this.payloads = payloads;
  }

  /** How far the partition has been dealt with, given the end of the records processed. */
  public static long beyond(TopicPartition partition, long processed) {
    MainConsumer consumer = POLLING.get();
    if (consumer == null || processed < consumer.delivered.getOrDefault(partition, 0L)) {
      return processed;
    }
    try {
      return consumer.position(partition, Duration.ZERO);
    } catch (KafkaException | IllegalStateException notKnownYet) {
      return processed;
    }
  }

  /** What the consumer has had to pass over since the last call, because it was deleted. */
  public static Optional<RepartitionRecord.Gap> takeGap(TopicPartition partition) {
    MainConsumer consumer = POLLING.get();
    return Optional.ofNullable(consumer == null ? null : consumer.gaps.remove(partition));
  }

  /** Call when the partition's task closes, and its buffered records go with it. */
  public static void forget(TopicPartition partition) {
    MainConsumer consumer = POLLING.get();
    if (consumer != null) {
      consumer.delivered.remove(partition);
    }
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new MainConsumer(config, topic, payloads);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return transactions.producer(config);
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  private static final class MainConsumer extends SchemaGate {
    /** The end of the records that Streams was given, which it may not have processed yet. */
    final Map<TopicPartition, Long> delivered = new HashMap<>();

    /** The offsets that it asked for, and that were gone. */
    private final Map<TopicPartition, Long> missed = new HashMap<>();

    final Map<TopicPartition, RepartitionRecord.Gap> gaps = new HashMap<>();

    MainConsumer(Map<String, Object> config, String topic, PayloadReader payloads) {
      super(config, topic, payloads);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      POLLING.set(this);
      ConsumerRecords<byte[], byte[]> records;
      try {
        records = super.poll(timeout);
      } catch (OffsetOutOfRangeException e) {
        missed.putAll(e.offsetOutOfRangePartitions());
        throw e;
      }
      for (TopicPartition partition : records.partitions()) {
        List<ConsumerRecord<byte[], byte[]>> batch = records.records(partition);
        if (!batch.isEmpty()) {
          delivered.put(partition, batch.get(batch.size() - 1).offset() + 1);
        }
      }
      return records;
    }

    /** Streams calls this for a partition whose offset is gone, or that has none yet. */
    @Override
    public void seekToBeginning(Collection<TopicPartition> partitions) {
      POLLING.set(this);
      beginningOffsets(partitions)
          .forEach(
              (partition, start) -> {
                long from = Objects.requireNonNullElse(missed.remove(partition), 0L);
                if (start != from) {
                  gaps.merge(
                      partition,
                      new RepartitionRecord.Gap(partition.partition(), from, start),
                      (old, next) ->
                          new RepartitionRecord.Gap(old.partition(), old.from(), next.to()));
                }
                // Not to the beginning, which may move on unseen before the next fetch.
                seek(partition, start);
              });
    }
  }
}
