package io.driftmap.app.kafka;

import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a monitor's committed events from the first on, each network's in order. */
public final class Tail implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Tail.class);

  private final TopicReader reader;

  private Tail(TopicReader reader) {
    this.reader = reader;
  }

  public static Tail open(Cluster cluster) {
    return new Tail(TopicReader.open(cluster, cluster.config().kafka().topics().events()));
  }

  /** Passes over the events so far. */
  public void skipToEnd() {
    reader.skipToEnd();
  }

  /** Gives the next events, or none after a short wait. */
  public void poll(Consumer<Event> sink) {
    reader.poll().forEach(record -> decode(record, sink));
  }

  /** Gives the events that have been committed by now. */
  public void readToEnd(Consumer<Event> sink) {
    reader.readToEnd(record -> decode(record, sink));
  }

  @Override
  public void close() {
    reader.close();
  }

  private static void decode(ConsumerRecord<byte[], byte[]> record, Consumer<Event> sink) {
    Event event;
    try {
      event = EventCodec.decode(record.value() == null ? new byte[0] : record.value());
    } catch (IllegalArgumentException e) {
      LOG.warn(
          "Offset {} of {}-{} holds no event", record.offset(), record.topic(), record.partition());
      return;
    }
    sink.accept(event);
  }
}
