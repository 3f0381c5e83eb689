package io.driftmap.app.topology.repartition;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.utils.Utils;

/** Where a processor's output goes. */
public sealed interface Address {
  /** A partition of the repartition topic. */
  record Inward(int partition) implements Address {}

  /** A public topic, where the network and not the key decides the partition. */
  @SuppressWarnings("ArrayRecordComponent") // Passed straight to the producer, and never compared.
  record Outward(String topic, String network, byte[] key) implements Address {
    public Outward(String topic, String network) {
      this(topic, network, network.getBytes(UTF_8));
    }
  }

  /** The partition that Java's producer gives a record keyed by this network. */
  static int partitionOf(String network, int partitions) {
    return Utils.toPositive(Utils.murmur2(network.getBytes(UTF_8))) % partitions;
  }
}
