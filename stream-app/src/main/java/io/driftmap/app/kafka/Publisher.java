package io.driftmap.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.KafkaSettings;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import io.driftmap.schemas.Rejection;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Publishes observations, keyed by network. Closing it waits until the broker has them all. */
public final class Publisher implements Consumer<Observation>, AutoCloseable {
  private final Cluster cluster;
  private final String topic;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  private Publisher(Cluster cluster, String topic, Map<String, Object> defaults) {
    this.cluster = cluster;
    this.topic = topic;
    Map<String, Object> properties = cluster.clientProperties("producer.");
    defaults.forEach(properties::putIfAbsent);
    properties.putIfAbsent("compression.type", "lz4");
    properties.putIfAbsent("batch.size", 128 * 1024);
    producer =
        cluster.create(
            () ->
                new KafkaProducer<>(
                    properties, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /** A publisher to the monitor's observations topic, which is created if it is missing. */
  public static Publisher open(Cluster cluster) {
    KafkaSettings kafka = cluster.config().kafka();
    cluster.ensure(cluster.topic(kafka.topics().observations(), kafka.partitions(), Map.of()));
    return open(cluster, kafka.topics().observations());
  }

  /** A publisher to any topic that exists. */
  public static Publisher open(Cluster cluster, String topic) {
    return new Publisher(cluster, topic, Map.of());
  }

  /** A publisher to the observations topic for a caller that awaits each record, and retries. */
  public static Publisher openImpatient(Cluster cluster) {
    return new Publisher(
        cluster,
        cluster.config().kafka().topics().observations(),
        Map.of("max.block.ms", 10_000, "linger.ms", 0));
  }

  @Override
  public void accept(Observation observation) {
    send(observation.network(), ObservationCodec.encode(observation));
  }

  /**
   * Sends any value. It is stamped with the present: by event time, retention would delete history.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The next check throws what failed.
  public void send(String key, byte[] value) {
    publish(key, value);
  }

  /** As {@link #send}, and completes when the broker has the value. */
  public CompletableFuture<Void> publish(String key, byte[] value) {
    return publish(new ProducerRecord<>(topic, key.getBytes(UTF_8), value));
  }

  /** Sends a value with these headers, and waits for its place in the topic. */
  public RecordMetadata append(String key, byte[] value, Consumer<Headers> headers) {
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, key.getBytes(UTF_8), value);
    headers.accept(record.headers());
    try {
      return producer.send(record).get();
    } catch (KafkaException | ExecutionException e) {
      throw cluster.explain(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("it was interrupted while sending to " + topic, e);
    }
  }

  /** Publishes what is no reading, marked so that the monitor rejects it for this reason. */
  public CompletableFuture<Void> publishRejected(BadObservationException problem, byte[] original) {
    // One byte more than a rejection keeps, so that it says that the rest was cut.
    int kept = Math.min(original.length, Rejection.MAX_ORIGINAL_BYTES + 1);
    return publish(InputRecords.rejected(topic, problem, Arrays.copyOf(original, kept)));
  }

  /** Closes it, and gives up on what the broker has not taken within this time. */
  public void abandonAfter(Duration patience) {
    producer.close(patience);
  }

  /** Waits until the broker has everything so far. */
  public void flush() {
    producer.flush();
    check();
  }

  /** Sends a value with no key to one partition. */
  @SuppressWarnings("FutureReturnValueIgnored") // The next check throws what failed.
  public void sendTo(int partition, byte[] value) {
    check();
    producer.send(
        new ProducerRecord<>(topic, partition, null, value),
        (sent, e) -> failure.compareAndSet(null, e));
  }

  @Override
  public void close() {
    try {
      check();
      flush();
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of failures.
  private CompletableFuture<Void> publish(ProducerRecord<byte[], byte[]> record) {
    check();
    CompletableFuture<Void> stored = new CompletableFuture<>();
    try {
      producer.send(
          record,
          (sent, e) -> {
            if (e == null) {
              stored.complete(null);
            } else {
              failure.compareAndSet(null, e);
              stored.completeExceptionally(e);
            }
          });
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
    return stored;
  }

  /** Throws the first failure so far, if there was one. */
  public void check() {
    Exception e = failure.get();
    if (e != null) {
      throw cluster.explain(e);
    }
  }
}
