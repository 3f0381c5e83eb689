package io.driftmap.app.replay;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.RecordSink;
import io.driftmap.app.files.TimeSorter;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.InputRecords;
import io.driftmap.app.kafka.Tail;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.monitor.Driver;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.output.Handover;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.MemoryStorage;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.payload.PayloadReader;
import io.driftmap.app.topology.client.NetworkImage;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Learns a network as its running monitor would have: from some history, with the operators'
 * commands so far, and then from the topic's readings since that history's end.
 */
public final class NetworkLoader {
  private final Cluster cluster;
  private final String network;
  private final Consumer<String> notes;
  private final Map<Integer, Long> read = new TreeMap<>();
  private int partition;
  private long fromFiles;
  private long fromTopic;
  private Instant earliest = Instant.MAX;
  private Instant latest = Instant.MIN;

  /** The sensors that the history has at its last time. */
  private final Set<String> last = new HashSet<>();

  public NetworkLoader(Cluster cluster, String network, Consumer<String> notes) {
    this.cluster = cluster;
    this.network = network;
    this.notes = notes;
  }

  /** {@code history} gives its readings in time order. Those of other networks are passed over. */
  public NetworkImage learn(Consumer<Consumer<Observation>> history) {
    Config config = cluster.config();
    Settings settings = NetworkImage.settingsOf(cluster);
    partition = NetworkImage.partitionOf(cluster, network);
    Storage state = new MemoryStorage();
    Handover handover = new Handover(config.name(), network);
    try (PayloadReader payloads = new PayloadReader(config);
        TopicReader topic = TopicReader.open(cluster, config.kafka().topics().observations());
        TimeSorter since = new TimeSorter()) {
      // First, since the clock must know the partition on which the network comes.
      topic.readToEnd(record -> take(record, payloads, since));
      Driver driver = new Driver(settings, handover::learned, state, partition);
      TopicInput.acted(cluster, false).stream()
          .filter(cue -> cue.network().equals(network))
          .forEach(driver::cue);
      Consumer<Observation> monitor = ReplayInput.Feeding.of(driver).readings();
      Set<String> others = new TreeSet<>();
      history.accept(
          observation -> {
            if (!observation.network().equals(network)) {
              others.add(observation.network());
            } else if (settings
                .tooFarAhead(observation.time().toEpochMilli(), System.currentTimeMillis())
                .isEmpty()) {
              note(observation);
              monitor.accept(observation);
            }
          });
      if (fromFiles == 0) {
        throw new InputException(
            "the files have no reading of the network %s; they have %s"
                .formatted(network, others.stream().limit(10).toList()));
      }
      topic.readToEnd(record -> take(record, payloads, since));
      goOn(
          since,
          ReplayInput.Feeding.of(driver).readings(),
          config.forNetwork(network).window().length());
      long closedMs = driver.save(network);
      if (closedMs == Hops.NONE) {
        throw new InputException(
            "the files close no hop, so nothing is learned from them; give a longer history");
      }
      try (Tail events = Tail.open(cluster)) {
        events.readToEnd(handover::told);
      }
      String reason =
          "it has learned from %s readings in files up to %s, and from %s in the topic since"
              .formatted(fromFiles, latest, fromTopic);
      notes.accept("Network " + network + ": " + reason);
      return new NetworkImage(
          settings.forNetwork(network).fingerprint(),
          read,
          earliest.toEpochMilli(),
          Math.max(closedMs, latest.toEpochMilli()),
          handover.events(Instant.ofEpochMilli(closedMs), reason),
          state);
    }
  }

  private void note(Observation observation) {
    if (observation.time().isAfter(latest)) {
      latest = observation.time();
      last.clear();
    }
    earliest = fromFiles++ == 0 ? latest : earliest;
    last.add(observation.sensor());
  }

  private void goOn(TimeSorter since, Consumer<Observation> monitor, Duration window) {
    since.drain(
        observation -> {
          if (observation.time().isAfter(latest)
              || (observation.time().equals(latest) && !last.contains(observation.sensor()))) {
            if (fromTopic++ == 0 && observation.time().isAfter(latest.plus(window))) {
              notes.accept(
                  "warning: the files end at %s, and the topic goes on only at %s; to close that gap, load again with the raw readings as a further file"
                      .formatted(latest, observation.time()));
            }
            monitor.accept(observation);
          }
        });
  }

  private void take(
      ConsumerRecord<byte[], byte[]> record, PayloadReader payloads, TimeSorter since) {
    read.put(record.partition(), record.offset() + 1);
    InputRecords.read(
        payloads,
        record,
        new RecordSink() {
          @Override
          public void accept(Observation observation) {
            if (observation.network().equals(network)) {
              partition = record.partition();
              since.accept(observation);
            }
          }

          @Override
          public void reject(BadObservationException problem, byte[] original) {
            // The monitor has rejected it already.
          }
        });
  }
}
