package io.driftmap.app.config;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a monitor uses Kafka. It has no {@code toString}, since properties may hold secrets. */
public final class KafkaSettings {
  static final String NAME_RULE =
      "must be up to 100 letters, digits, dots, hyphens or underscores, as Kafka demands of names";

  /** The names of the public topics. */
  public record Topics(
      String observations, String events, String fits, String rejected, String commands) {
    public List<String> all() {
      return List.of(observations, events, fits, rejected, commands);
    }
  }

  private final int partitions;
  private final Optional<Integer> replicationFactor;
  private final Topics topics;
  private final Section given;
  private final Map<String, String> properties = new TreeMap<>();

  private KafkaSettings(Section kafka, String name) {
    partitions = kafka.count("partitions", 1, 10_000).orElse(4);
    replicationFactor = kafka.count("replicationFactor", 1, 100);
    Section names = kafka.section("topics");
    names.allow("observations", "events", "fits", "rejected", "commands");
    topics =
        new Topics(
            topic(names, name, "observations"),
            topic(names, name, "events"),
            topic(names, name, "fits"),
            topic(names, name, "rejected"),
            topic(names, name, "commands"));
    kafka.check(
        "topics",
        new HashSet<>(topics.all()).size() == topics.all().size(),
        "must be five different topics, with commands");
    given = kafka.section("properties");
    given
        .keys()
        .forEach(key -> properties.put(key, String.join(",", given.texts(key).orElse(List.of()))));
  }

  static KafkaSettings read(Section kafka, String name) {
    kafka.allow("partitions", "replicationFactor", "topics", "properties");
    return new KafkaSettings(kafka, name);
  }

  /** The partitions of each topic that the monitor creates. */
  public int partitions() {
    return partitions;
  }

  /** The replicas of each topic that the monitor creates, unless the broker is to choose. */
  public Optional<Integer> replicationFactor() {
    return replicationFactor;
  }

  public Topics topics() {
    return topics;
  }

  /**
   * The client properties, with each {@code ${NAME}} taken from the environment. That happens here,
   * so that commands which need no broker need no secrets.
   */
  public Map<String, String> properties(Function<String, @Nullable String> environment) {
    Map<String, String> resolved = new TreeMap<>();
    properties.forEach(
        (key, value) -> resolved.put(key, Variables.resolve(given, key, value, environment)));
    return resolved;
  }

  private static String topic(Section names, String name, String role) {
    String topic = names.text(role).orElse(name + "." + role);
    names.check(
        role,
        topic.matches("[\\w.-]{1,249}"),
        "may hold only letters, digits, dots, hyphens and underscores");
    return topic;
  }
}
