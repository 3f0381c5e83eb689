package io.driftmap.app.topology;

import io.driftmap.app.config.KafkaSettings;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.intake.CommandIntake;
import io.driftmap.app.topology.intake.Intake;
import io.driftmap.app.topology.networks.Monitors;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.app.topology.transaction.BeforeCommit;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** The topology of one instance. */
record MonitorTopology(InstanceScope instance) {
  /** Two steps: check and repartition by network, and then monitor. */
  Topology topology() {
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(BeforeCommit.builder(Intake.HOOK));
    builder.addStateStore(BeforeCommit.builder(Monitors.HOOK));
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(Topics.STORE), Serdes.String(), Serdes.ByteArray()));

    KafkaSettings.Topics topics = instance.settings().config().kafka().topics();
    KStream<Address, byte[]> checked =
        source(builder, topics.observations(), "observations", resetPolicy())
            .process(() -> new Intake(instance), Named.as("intake"), Intake.HOOK);
    if (instance.commandsId().isPresent()) {
      // In the same step, so that the tasks and their state keep their numbers.
      checked =
          checked.merge(
              source(builder, topics.commands(), "commands", AutoOffsetReset.earliest())
                  .process(() -> new CommandIntake(instance), Named.as("command-intake")),
              Named.as("input"));
    }

    publish(
        checked
            .selectKey(
                (address, value) -> ((Address.Inward) address).partition(), Named.as("share"))
            .repartition(
                Repartitioned.<Integer, byte[]>as(Topics.REPARTITION)
                    .withKeySerde(shareKeys())
                    .withValueSerde(Serdes.ByteArray())
                    .withNumberOfPartitions(instance.partitions())
                    .withStreamPartitioner(new ByKey<>((task, count) -> task)))
            .process(
                () -> new Monitors(instance), Named.as("monitor"), Topics.STORE, Monitors.HOOK),
        "results");
    return builder.build();
  }

  /**
   * Event time travels in the payload, so that Kafka neither expires nor refuses a record for it.
   * Streams would drop a record that has no timestamp, so that one gets 0.
   */
  private static KStream<byte[], byte[]> source(
      StreamsBuilder builder, String topic, String name, @Nullable AutoOffsetReset reset) {
    return builder.stream(
        topic,
        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
            .withTimestampExtractor((record, latest) -> Math.max(0, record.timestamp()))
            .withOffsetResetPolicy(reset)
            .withName(name));
  }

  /**
   * The key only chooses the partition. It is never read, so a stray one cannot stop the thread.
   */
  private static Serde<Integer> shareKeys() {
    return Serdes.serdeFrom(new IntegerSerializer(), (topic, key) -> 0);
  }

  /**
   * With a policy on the source, Streams and not its consumer moves on from an offset that is gone,
   * which lets {@code InputPositions} see it. A policy of the user's own is left to the consumer.
   */
  private @Nullable AutoOffsetReset resetPolicy() {
    boolean own =
        instance.settings().config().kafka().properties(name -> "").entrySet().stream()
            .anyMatch(
                entry ->
                    entry.getKey().endsWith("auto.offset.reset")
                        && !entry.getValue().equals("earliest"));
    return own ? null : AutoOffsetReset.earliest();
  }

  private static void publish(KStream<Address, byte[]> stream, String name) {
    Serde<Address.Outward> keys =
        Serdes.serdeFrom(
            (topic, address) -> address.key().length == 0 ? null : address.key(),
            (topic, key) -> {
              throw new UnsupportedOperationException("the topology never reads its output");
            });
    stream
        .filter((address, value) -> address instanceof Address.Outward, Named.as(name))
        .selectKey((address, value) -> (Address.Outward) address, Named.as(name + "-address"))
        .to(
            (address, value, context) -> address.topic(),
            Produced.with(keys, Serdes.ByteArray())
                .withName(name + "-sink")
                .withStreamPartitioner(
                    new ByKey<>(
                        (address, count) -> Address.partitionOf(address.network(), count))));
  }

  private record ByKey<K>(ToIntBiFunction<K, Integer> partition)
      implements StreamPartitioner<K, byte[]> {
    @Override
    @SuppressWarnings("removal") // It is still the one abstract method.
    public Optional<Set<Integer>> partitions(String topic, K key, byte[] value, int count) {
      return Optional.of(Set.of(partition.applyAsInt(key, count)));
    }
  }
}
