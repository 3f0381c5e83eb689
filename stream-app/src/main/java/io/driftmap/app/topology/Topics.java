package io.driftmap.app.topology;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.KafkaSettings;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.monitor.Settings;
import io.driftmap.app.monitor.reading.Packer;
import io.driftmap.app.monitor.reading.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.TopicDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A monitor's topics, once they all exist and agree with its settings.
 *
 * @param shares the partitions of the internal topics
 * @param stateId names the changelog's present incarnation, and so the local state that mirrors it
 */
record Topics(int inputPartitions, int shares, String stateId) {
  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);
  private static final int VERSION = 1;

  /** Only a closed segment is compacted or deleted. */
  private static final String SEGMENT_BYTES = Integer.toString(16 << 20);

  /** Creates the missing topics, and leaves the others as they are. */
  static Topics prepare(Cluster cluster, Settings settings) {
    Config config = settings.config();
    KafkaSettings.Topics names = config.kafka().topics();
    int partitions = config.kafka().partitions();
    checkSettings(cluster, settings);
    TopicDescription input =
        cluster.ensure(cluster.topic(names.observations(), partitions, Map.of()));
    cluster.ensure(cluster.topic(names.events(), partitions, Map.of()));
    cluster.ensure(
        cluster.topic(names.fits(), partitions, Map.of("cleanup.policy", "compact,delete")));
    cluster.ensure(cluster.topic(names.rejected(), partitions, Map.of()));
    int shares =
        cluster
            .ensure(
                cluster.topic(
                    config.name() + "-" + Wiring.REPARTITION + "-repartition",
                    partitions,
                    Map.of("retention.ms", "-1", "segment.bytes", SEGMENT_BYTES)))
            .partitions()
            .size();
    if (shares != partitions) {
      LOG.warn(
          "kafka.partitions is {}, but the stored state has {}, which stay", partitions, shares);
    }
    TopicDescription changelog =
        cluster.ensure(
            cluster.topic(
                config.name() + "-" + Wiring.STORE + "-changelog",
                shares,
                Map.of("cleanup.policy", "compact", "segment.bytes", SEGMENT_BYTES)));
    return new Topics(input.partitions().size(), shares, changelog.topicId().toString());
  }

  /**
   * Refuses settings under which the stored readings would mean something else, before a record is
   * touched. The topic's first record binds, even if two instances start at once.
   */
  private static void checkSettings(Cluster cluster, Settings settings) {
    Config config = settings.config();
    String topic = config.name() + "-settings";
    String wanted = settings.storedUnder() + " from " + config.kafka().topics().observations();
    cluster.ensure(cluster.topic(topic, 1, Map.of("retention.ms", "-1")));
    List<String> stored = new ArrayList<>();
    try (TopicReader reader = TopicReader.open(cluster, topic)) {
      reader.readToEnd(record -> stored.add(new Unpacker(record.value(), VERSION).text()));
      if (stored.isEmpty()) {
        try (Publisher publisher = Publisher.open(cluster, topic)) {
          publisher.send(config.name(), new Packer(VERSION).text(wanted).toBytes());
        }
        reader.readToEnd(record -> stored.add(new Unpacker(record.value(), VERSION).text()));
      }
    }
    if (!stored.isEmpty() && !stored.get(0).equals(wanted)) {
      throw new InputException(
          ("%s asks for %s, but the monitor %s has stored its readings for %s. Change the model's"
                  + " columns, window.hop and the input back; or give the monitor a new name, and set"
                  + " kafka.topics.observations to the old input, which it then reads from the start")
              .formatted(config.origin(), wanted, config.name(), stored.get(0)));
    }
  }
}
