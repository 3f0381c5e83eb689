package io.driftmap.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.driftmap.app.broker.EmbeddedBroker;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Outputs;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.topology.topics.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that refuses topic settings, as managed services do. */
class TopicPolicyIT {
  @TempDir static Path directory;
  private static EmbeddedBroker broker;

  /** Refuses, by the monitor's name, each setting that matches a pattern. */
  public static final class Policy implements CreateTopicPolicy {
    private static final Map<String, String> REFUSED =
        Map.of(
            "managed", "segment.*|cleanup.policy=compact,delete",
            "capped", "retention.ms=-1",
            "uncompacted", "segment.*|cleanup.*");

    @Override
    public void validate(RequestMetadata request) {
      String refused = REFUSED.getOrDefault(request.topic().split("[.-]", 2)[0], "");
      for (Map.Entry<String, String> setting : request.configs().entrySet()) {
        if (setting.toString().matches(refused)) {
          throw new PolicyViolationException(setting + " is not allowed");
        }
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void startBroker() {
    broker =
        EmbeddedBroker.start(
            directory,
            0,
            Map.of(
                "create.topic.policy.class.name",
                Policy.class.getName(),
                "log.retention.bytes",
                "1000000000"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void aMonitorRunsWithoutTheSettingsThatOnlySaveSpace() {
    try (Cluster cluster = connect("managed");
        MonitorApp unused =
            MonitorApp.start(cluster, directory.resolve("state"), new SimpleMeterRegistry());
        Publisher publisher = Publisher.open(cluster)) {
      Feed.of("n", 12, 0, 5).forEach(publisher);
      new Outputs(cluster).awaitExactly(Recording.live(cluster.config(), Feed.of("n", 12, 0, 5)));
      assertThat(settings(cluster, "managed-monitors-changelog"))
          .containsEntry("cleanup.policy", "compact");
      for (String topic : List.of("-networks-repartition", "-settings", ".events", ".commands")) {
        assertThat(settings(cluster, "managed" + topic)).containsAllEntriesOf(Topics.KEEP_ALL);
      }
    }
  }

  @Test
  void onlyWhatIsRefusedIsLeftOut() {
    try (Cluster cluster = connect("capped")) {
      prepare(cluster);
      assertThat(settings(cluster, "capped-networks-repartition"))
          .containsEntry("retention.bytes", "-1")
          .containsEntry("segment.bytes", "16777216")
          .doesNotContainEntry("retention.ms", "-1");
    }
  }

  @Test
  void theStateIsNeverKeptWithoutCompaction() {
    try (Cluster cluster = connect("uncompacted")) {
      assertThatExceptionOfType(InputException.class)
          .isThrownBy(() -> prepare(cluster))
          .withMessageContainingAll(
              "uncompacted-monitors-changelog", "settings {cleanup.policy=compact}")
          .withMessageNotContaining("segment");
    }
  }

  private static void prepare(Cluster cluster) {
    Topics.prepare(cluster, Settings.of(cluster.config()), false);
  }

  private static Map<String, String> settings(Cluster cluster, String topic) {
    return cluster.topicSettings(List.of(topic)).get(topic);
  }

  private static Cluster connect(String name) {
    String yaml = Feed.YAML + "kafka: {partitions: 1}\nname: " + name;
    return Cluster.connect(Config.parse(yaml, "test"), broker.address());
  }
}
