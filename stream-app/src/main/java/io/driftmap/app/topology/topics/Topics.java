package io.driftmap.app.topology.topics;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.KafkaSettings;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.monitor.settings.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.TopicDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A monitor's topics, once they all exist and agree with its settings.
 *
 * @param tasks the partitions of the internal topics
 * @param stateId names the changelog's present incarnation, and so the local state that mirrors it
 * @param commandsId that of the commands topic, if this user has one to read
 */
public record Topics(
    int inputPartitions,
    int tasks,
    String stateId,
    SettingsRecord binding,
    Optional<String> commandsId) {
  /** Kafka Streams names its two internal topics after these. */
  public static final String REPARTITION = "networks";

  public static final String STORE = "monitors";

  public static final String COMMANDS_ADVICE =
      "have it created with 1 partition and retention.ms=-1, grant Read and Write on it, and restart every instance";

  /** Some services limit a topic's size by default, as well as its age. */
  public static final Map<String, String> KEEP_ALL =
      Map.of("retention.ms", "-1", "retention.bytes", "-1");

  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);

  /** Only a closed segment is compacted or deleted. */
  private static final String SEGMENT_BYTES = Integer.toString(16 << 20);

  /** The dashboard's charts come from the fits, and must reach back to well before an onset. */
  private static final int FIT_WINDOWS_KEPT = 6;

  private static final Duration MIN_FITS_KEPT = Duration.ofDays(7);

  /**
   * Creates the missing topics, and leaves the others as they are.
   *
   * @param rebuild whether settings that the stored state cannot follow are accepted
   */
  public static Topics prepare(Cluster cluster, Settings settings, boolean rebuild) {
    Config config = settings.config();
    KafkaSettings.Topics names = config.kafka().topics();
    int partitions = config.kafka().partitions();
    SettingsTopic stored = new SettingsTopic(cluster, settings);
    stored.check(rebuild);
    TopicDescription input =
        cluster.ensure(cluster.topic(names.observations(), partitions, Map.of()));
    // Events are few, and after a restart they alone say which incidents are still open.
    cluster.ensure(cluster.topic(names.events(), partitions, KEEP_ALL));
    long fitsKeptMs =
        Math.max(
            MIN_FITS_KEPT.toMillis(),
            FIT_WINDOWS_KEPT
                * config.everyResponse().stream()
                    .mapToLong(one -> one.window().length().toMillis())
                    .max()
                    .orElseThrow());
    cluster.ensure(
        cluster.topic(
            names.fits(),
            partitions,
            Map.of("cleanup.policy", "compact,delete", "retention.ms", Long.toString(fitsKeptMs))));
    cluster.ensure(cluster.topic(names.rejected(), partitions, Map.of()));
    TopicDescription repartition =
        cluster.ensure(
            cluster.topic(
                repartition(config),
                partitions,
                Map.of(
                    "retention.ms",
                    "-1",
                    "retention.bytes",
                    "-1",
                    "segment.bytes",
                    SEGMENT_BYTES)));
    int tasks = repartition.partitions().size();
    if (tasks != partitions) {
      LOG.warn(
          "kafka.partitions is {}, but the stored state has {}, which stay", partitions, tasks);
    }
    TopicDescription changelog =
        cluster.ensure(
            cluster.topic(
                changelog(config),
                tasks,
                Map.of("cleanup.policy", "compact", "segment.bytes", SEGMENT_BYTES)));
    RetentionCheck.run(cluster);
    return new Topics(
        input.partitions().size(),
        tasks,
        changelog.topicId().toString(),
        stored.bind(input, repartition, changelog),
        commandsId(cluster));
  }

  /** The number of tasks of a monitor that is running. */
  public static int runningTasks(Cluster cluster) {
    Config config = cluster.config();
    int tasks =
        cluster.describe(repartition(config)).map(topic -> topic.partitions().size()).orElse(0);
    if (tasks == 0 || !cluster.hasMembers(config.name())) {
      throw new IllegalStateException(
          "no instance of the monitor %s is running; start driftmap run -c %s"
              .formatted(config.name(), config.origin()));
    }
    return tasks;
  }

  /** Commands are few. One partition keeps them in order, whoever sends them. */
  private static Optional<String> commandsId(Cluster cluster) {
    String name = cluster.config().kafka().topics().commands();
    String lack = "read";
    try {
      TopicDescription topic = cluster.ensure(cluster.topic(name, 1, KEEP_ALL));
      if (cluster.mayRead(name)) {
        return Optional.of(topic.topicId().toString());
      }
    } catch (InputException e) {
      LOG.debug("The commands topic is refused: {}", e.getMessage());
      lack = "see or create";
    }
    LOG.warn(
        "This user cannot {} the topic {}, so the monitor runs, but takes no command to acknowledge, silence or reset; {}",
        lack,
        name,
        COMMANDS_ADVICE);
    return Optional.empty();
  }

  public static String repartition(Config config) {
    return config.name() + "-" + REPARTITION + "-repartition";
  }

  public static String changelog(Config config) {
    return config.name() + "-" + STORE + "-changelog";
  }

  public static String settings(Config config) {
    return config.name() + "-settings";
  }
}
