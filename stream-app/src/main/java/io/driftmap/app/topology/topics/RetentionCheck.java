package io.driftmap.app.topology.topics;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks that the monitor's own topics, which others may have created, will keep its state. */
final class RetentionCheck {
  private static final Logger LOG = LoggerFactory.getLogger(RetentionCheck.class);
  private static final String KEEP_ALL =
      "cleanup.policy=delete, retention.ms=-1 and retention.bytes=-1";

  private RetentionCheck() {}

  /** Refuses what loses state in normal running, and warns of what loses it in an outage. */
  static void run(Cluster cluster) {
    Config config = cluster.config();
    String changelog = Topics.changelog(config);
    String repartition = Topics.repartition(config);
    String settings = Topics.settings(config);
    Map<String, Map<String, String>> found =
        cluster.topicSettings(List.of(changelog, repartition, settings));
    if (found.isEmpty()) {
      LOG.warn(
          "This user may not read the settings of the monitor's own topics, so their retention is unchecked; grant it DescribeConfigs");
      return;
    }
    Map<String, String> state = found.getOrDefault(changelog, Map.of());
    Map<String, String> batches = found.getOrDefault(repartition, Map.of());
    Optional<String> stateLimit = limit(state);
    if (stateLimit.isPresent()) {
      throw new InputException(
          "the topic %s has cleanup.policy=%s and %s, which would delete the networks' state; set cleanup.policy=compact on it"
              .formatted(changelog, policy(state), stateLimit.get()));
    }
    if (policy(batches).contains("compact")) {
      throw new InputException(
          "the topic %s has cleanup.policy=%s, which would delete readings before they are used; set %s on it"
              .formatted(repartition, policy(batches), KEEP_ALL));
    }
    if (!policy(state).contains("compact")) {
      LOG.warn(
          "The topic {} is not compacted, and grows without end; set cleanup.policy=compact on it",
          changelog);
    }
    limit(batches)
        .ifPresent(
            limit ->
                LOG.warn(
                    "The topic {} has {}, so an outage can lose readings; set {} on it",
                    repartition,
                    limit,
                    KEEP_ALL));
    limit(found.getOrDefault(settings, Map.of()))
        .ifPresent(
            limit ->
                LOG.warn(
                    "The topic {} has {}, so a change of settings may go unnoticed; set {} on it",
                    settings,
                    limit,
                    KEEP_ALL));
    String events = config.kafka().topics().events();
    limit(cluster.topicSettings(List.of(events)).getOrDefault(events, Map.of()))
        .ifPresent(
            limit ->
                LOG.warn(
                    "The topic {} has {}, so after a restart the dashboard and the receivers may not know of an incident that has long been open; set {} on it",
                    events,
                    limit,
                    KEEP_ALL));
  }

  /** The setting by which a topic deletes old records, if it does. */
  private static Optional<String> limit(Map<String, String> topic) {
    return Stream.of("retention.ms", "retention.bytes")
        .filter(
            key ->
                policy(topic).contains("delete") && !topic.getOrDefault(key, "-1").startsWith("-"))
        .map(key -> key + "=" + topic.get(key))
        .findFirst();
  }

  private static String policy(Map<String, String> topic) {
    return topic.getOrDefault("cleanup.policy", "");
  }
}
