package io.driftmap.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.KafkaSettings;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Publishes observations, keyed by network. Closing it waits until the broker has them all. */
public final class Publisher implements Consumer<Observation>, AutoCloseable {
  private final Cluster cluster;
  private final String topic;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  private Publisher(Cluster cluster, String topic) {
    this.cluster = cluster;
    this.topic = topic;
    Map<String, Object> properties = cluster.clientProperties("producer.");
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
    return new Publisher(cluster, kafka.topics().observations());
  }

  /** A publisher to any topic that exists. */
  public static Publisher open(Cluster cluster, String topic) {
    return new Publisher(cluster, topic);
  }

  @Override
  public void accept(Observation observation) {
    send(observation.network(), ObservationCodec.encode(observation));
  }

  /**
   * Sends any value. It is stamped with the present: by event time, retention would delete history.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of failures.
  public void send(String key, byte[] value) {
    check();
    producer.send(
        new ProducerRecord<>(topic, key.getBytes(UTF_8), value),
        (sent, e) -> failure.compareAndSet(null, e));
  }

  /** Waits until the broker has everything so far. */
  public void flush() {
    producer.flush();
    check();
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

  private void check() {
    Exception e = failure.get();
    if (e != null) {
      throw cluster.explain(e);
    }
  }
}
