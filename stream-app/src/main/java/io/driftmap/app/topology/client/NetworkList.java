package io.driftmap.app.topology.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Durations;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.repartition.Signature;
import io.driftmap.app.topology.topics.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The list of a running monitor's networks. It changes nothing, so it is no command: each task is
 * asked through the repartition topic, and writes its answer to its store and deletes it again.
 * That leaves it in the changelog, so no further topic or right is needed.
 */
public final class NetworkList {
  private static final String KEY = "reply";
  private static final int VERSION = 1;

  /** What a page of an answer is: one of which more follow, the last, or a refusal. */
  private static final int PARTIAL = 0;

  private static final int DONE = 1;
  private static final int DENIED = 2;

  /** So that a page of the longest names stays far below Kafka's record limit. */
  private static final int PAGE = 200;

  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private NetworkList() {}

  /** Every network, by name. The token is that of the instances, or empty. */
  public static List<NetworkSummary> of(Cluster cluster, String token) {
    Config config = cluster.config();
    int tasks = Topics.runningTasks(cluster);
    Instant deadline = Instant.now().plus(PATIENCE);
    String id = UUID.randomUUID().toString();
    RepartitionRecord.Query query =
        new RepartitionRecord.Query(
            id, Signature.of(id.getBytes(UTF_8), deadline.toEpochMilli(), token));
    Set<Integer> unanswered = new TreeSet<>(IntStream.range(0, tasks).boxed().toList());
    List<NetworkSummary> networks = new ArrayList<>();
    try (TopicReader changelog = TopicReader.open(cluster, Topics.changelog(config))) {
      changelog.skipToEnd();
      try (Publisher publisher = Publisher.open(cluster, Topics.repartition(config))) {
        unanswered.forEach(task -> publisher.sendTo(task, query.encode()));
      }
      while (!unanswered.isEmpty()) {
        if (Instant.now().isAfter(deadline)) {
          throw new IllegalStateException(
              "no instance answered for the partitions %s within %s; try again when every instance is ready"
                  .formatted(unanswered, Durations.format(PATIENCE)));
        }
        for (ConsumerRecord<byte[], byte[]> record : changelog.poll()) {
          if (record.value() != null
              && Arrays.equals(record.key(), KEY.getBytes(UTF_8))
              && read(record.value(), id, networks)) {
            unanswered.remove(record.partition());
          }
        }
      }
    }
    networks.sort(Comparator.comparing(NetworkSummary::name));
    return networks;
  }

  /** One task's answer. */
  public static void answer(
      RepartitionRecord.Query query, String token, List<NetworkSummary> networks, Storage storage) {
    if (query.signature().signs(query.id().getBytes(UTF_8), token)) {
      int from = 0;
      for (; networks.size() - from > PAGE; from += PAGE) {
        storage.put(KEY, page(query.id(), PARTIAL, networks.subList(from, from + PAGE)));
      }
      storage.put(KEY, page(query.id(), DONE, networks.subList(from, networks.size())));
    } else {
      storage.put(KEY, page(query.id(), DENIED, List.of()));
    }
    storage.put(KEY, null);
  }

  @SuppressWarnings("EnumOrdinal") // The enum says that its order is fixed.
  private static byte[] page(String id, int kind, List<NetworkSummary> networks) {
    Packer out = new Packer(VERSION).text(id).integer(kind);
    for (NetworkSummary network : networks) {
      out.text(network.name()).integer(network.state().ordinal()).integer(network.sensors());
      out.integer(network.waiting()).flag(network.lastHop().isPresent());
      network.lastHop().ifPresent(hop -> out.integer(hop.toEpochMilli()));
      out.integer(network.lastHeard().toEpochMilli()).text(network.problem());
    }
    return out.toBytes();
  }

  /** Takes a page, and returns whether it is the last of a task's answer to this query. */
  @SuppressWarnings("EnumOrdinal") // The enum says that its order is fixed.
  private static boolean read(byte[] page, String id, List<NetworkSummary> into) {
    Unpacker in = new Unpacker(page, VERSION);
    int kind = in.text().equals(id) ? in.natural() : -1;
    if (kind == DENIED) {
      throw new InputException(Signature.NEEDED);
    }
    while (kind >= 0 && in.hasMore()) {
      into.add(
          new NetworkSummary(
              in.text(),
              NetworkSummary.State.values()[in.natural()],
              in.natural(),
              in.integer(),
              in.flag() ? Optional.of(Instant.ofEpochMilli(in.integer())) : Optional.empty(),
              Instant.ofEpochMilli(in.integer()),
              in.text()));
    }
    return kind == DONE;
  }
}
