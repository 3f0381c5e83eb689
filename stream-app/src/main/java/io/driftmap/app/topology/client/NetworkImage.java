package io.driftmap.app.topology.client;

import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.topics.SettingsTopic;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;

/**
 * A network's state as it was learned elsewhere, on its way to the running monitor.
 *
 * @param fingerprint of the {@link Settings} that it was learned under
 * @param read by input partition, the offset before which the topic's readings are in it or
 *     replaced by it
 * @param events those that bring the readers of the events up to date
 */
public record NetworkImage(
    String fingerprint,
    Map<Integer, Long> read,
    long earliestMs,
    long latestMs,
    List<Event> events,
    Storage state) {
  private static final int VERSION = 2;

  /** The key under which all but the state travels. */
  private static final String HEAD = "image";

  /**
   * Sends it ahead of its command, through the repartition topic. Until that comes it changes
   * nothing.
   */
  public void send(Cluster cluster, String network) {
    int task = Address.partitionOf(network, Topics.runningTasks(cluster));
    List<String> keys = state.keys("");
    List<byte[]> head = new ArrayList<>();
    byte[] own = encode();
    for (int from = 0; from < own.length; from += Storage.PIECE_BYTES) {
      head.add(Arrays.copyOfRange(own, from, Math.min(own.length, from + Storage.PIECE_BYTES)));
    }
    int count = keys.size() + head.size();
    String id = UUID.randomUUID().toString();
    try (Publisher publisher = Publisher.open(cluster, Topics.repartition(cluster.config()))) {
      for (int at = 0; at < count; at++) {
        Packer piece =
            at < keys.size()
                ? new Packer(VERSION)
                    .text(keys.get(at))
                    .bytes(Objects.requireNonNull(state.get(keys.get(at))))
                : new Packer(VERSION)
                    .text(HEAD + "/" + (at - keys.size()))
                    .bytes(head.get(at - keys.size()));
        publisher.sendTo(
            task, new RepartitionRecord.Piece(network, id, at, count, piece.toBytes()).encode());
      }
    }
  }

  /** Puts one of the pieces that were sent in its place. */
  public static void store(byte[] piece, Storage state) {
    Unpacker in = new Unpacker(piece, VERSION);
    state.put(in.text(), in.bytes());
  }

  /** The settings as the running monitor has them bound, if these fit its topics. */
  public static Settings settingsOf(Cluster cluster) {
    Topics.runningTasks(cluster);
    Settings settings = Settings.of(cluster.config());
    return new SettingsTopic(cluster, settings).bound(settings);
  }

  /** The input partition of a network whose records Java's producer has keyed. */
  public static int partitionOf(Cluster cluster, String network) {
    return Address.partitionOf(
        network,
        cluster
            .describe(cluster.config().kafka().topics().observations())
            .orElseThrow()
            .partitions()
            .size());
  }

  /** The image whose pieces have all been stored here. Only its state is left. */
  public static NetworkImage take(Storage state) {
    Unpacker in = new Unpacker(state.getLarge(HEAD), VERSION);
    state.putLarge(HEAD, new byte[0]);
    NetworkImage image =
        new NetworkImage(
            in.text(), new TreeMap<>(), in.integer(), in.integer(), new ArrayList<>(), state);
    for (int left = in.count(); left > 0; left--) {
      image.read.put(in.natural(), in.integer());
    }
    for (int left = in.count(); left > 0; left--) {
      image.events.add(EventCodec.decode(in.bytes()));
    }

    return image;
  }

  private byte[] encode() {
    Packer out =
        new Packer(VERSION)
            .text(fingerprint)
            .integer(earliestMs)
            .integer(latestMs)
            .integer(read.size());
    new TreeMap<>(read).forEach((partition, offset) -> out.integer(partition).integer(offset));
    out.integer(events.size());
    events.forEach(event -> out.bytes(EventCodec.encode(event)));

    return out.toBytes();
  }
}
