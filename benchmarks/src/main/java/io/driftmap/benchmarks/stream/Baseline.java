package io.driftmap.benchmarks.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.topology.StreamsProperties;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * A topology that only parses each record, repartitions it by network and puts it in RocksDB, with
 * the monitor's own parser and Kafka properties.
 */
final class Baseline {
  private static final String STORE = "readings";

  private Baseline() {}

  /** Its pass over the input, up to the last put; the commit after that is left out. */
  static Pass pass(Rig rig, String input, long records) throws InterruptedException {
    Cluster cluster = rig.monitor(input);
    CountDownLatch running = new CountDownLatch(1);
    CountDownLatch stored = new CountDownLatch(Math.toIntExact(records));
    try (KafkaStreams streams =
        new KafkaStreams(
            topology(input, stored),
            StreamsProperties.of(
                cluster, cluster.config().name(), rig.directory.resolve("baseline")))) {
      streams.setStateListener(
          (state, before) -> {
            if (state == KafkaStreams.State.RUNNING) {
              running.countDown();
            }
          });
      streams.start();
      await(running);
      Pass start = Pass.now();
      await(stored);
      return Pass.now().since(start);
    }
  }

  private static void await(CountDownLatch latch) throws InterruptedException {
    if (!latch.await(30, TimeUnit.MINUTES)) {
      throw new IllegalStateException("the baseline does not finish");
    }
  }

  private static Topology topology(String input, CountDownLatch stored) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(STORE), Serdes.ByteArray(), Serdes.ByteArray()));
    builder.stream(input, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .map((key, value) -> parse(value))
        .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray()))
        .process(() -> new Put(stored), STORE);
    return builder.build();
  }

  /** The network, and the record with its key in the store before it, so that it is parsed once. */
  private static KeyValue<String, byte[]> parse(byte[] json) {
    try {
      Observation reading = ObservationCodec.decode(json);
      byte[] key =
          (reading.network() + "/" + reading.time().toEpochMilli() + "/" + reading.sensor())
              .getBytes(UTF_8);
      ByteBuffer packed =
          ByteBuffer.allocate(1 + key.length + Double.BYTES * (2 + reading.numbers().size()));
      packed
          .put((byte) key.length)
          .put(key)
          .putDouble(reading.location().x())
          .putDouble(reading.location().y());
      reading.numbers().values().forEach(packed::putDouble);
      return KeyValue.pair(reading.network(), packed.array());
    } catch (BadObservationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Put extends ContextualProcessor<String, byte[], Void, Void> {
    private final CountDownLatch stored;

    Put(CountDownLatch stored) {
      this.stored = stored;
    }

    @Override
    public void process(Record<String, byte[]> record) {
      byte[] packed = record.value();
      KeyValueStore<byte[], byte[]> store = context().getStateStore(STORE);
      store.put(
          Arrays.copyOfRange(packed, 1, 1 + packed[0]),
          Arrays.copyOfRange(packed, 1 + packed[0], packed.length));
      stored.countDown();
    }
  }
}
