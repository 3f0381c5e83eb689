package io.driftmap.app.topology.topics;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.monitor.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the {@link SettingsRecord}, so that no instance reads state under settings that do not fit
 * it.
 */
public final class SettingsTopic {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsTopic.class);

  /** Longer than a killed instance stays in its group. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Cluster cluster;
  private final Config config;
  private final String topic;
  private String storedUnder;
  private final String input;
  private @Nullable SettingsRecord current;

  /** Creates the topic if it is missing, and reads it. */
  public SettingsTopic(Cluster cluster, Settings settings) {
    this.cluster = cluster;
    config = settings.config();
    topic = Topics.settings(config);
    storedUnder = settings.storedUnder();
    input = config.kafka().topics().observations();
    cluster.ensure(cluster.topic(topic, 1, Topics.KEEP_ALL));
    // Stored readings name the values of further responses, so any response may be the one that was
    // bound.
    storedUnder =
        Optional.ofNullable(read())
            .map(SettingsRecord::storedUnder)
            .filter(stored -> settings.boundTo(stored).isPresent())
            .orElse(storedUnder);
  }

  /** Refuses settings that the state cannot follow, unless it may be rebuilt and nobody uses it. */
  void check(boolean rebuild) {
    if (current != null && !agrees(current) && !rebuild) {
      throw refusal(current);
    }
    if (!awaitStop(this::agrees)) {
      throw new InputException(
          "an instance of %s still runs with the old settings; stop every instance before --rebuild"
              .formatted(config.name()));
    }
  }

  /** These settings as the topics are bound to them. */
  public Settings bound(Settings settings) {
    if (current != null && !agrees(current)) {
      throw refusal(current);
    }
    return settings.boundTo(storedUnder).orElseThrow();
  }

  /** The binding to these settings and topics, which is written if it is new. */
  SettingsRecord bind(
      TopicDescription observations, TopicDescription repartition, TopicDescription changelog) {
    Map<String, String> ids = new TreeMap<>();
    Stream.of(observations, repartition, changelog)
        .forEach(one -> ids.put(one.name(), one.topicId().toString()));
    String inputId = observations.topicId().toString();
    Predicate<SettingsRecord> sameTopic =
        stored -> stored.topicIds().getOrDefault(input, inputId).equals(inputId);
    if (!awaitStop(sameTopic)) {
      throw new IllegalStateException(
          "the topic %s was deleted and created again, and an instance still reads the old one; start again when it has stopped"
              .formatted(input));
    }
    if (current != null && !sameTopic.test(current)) {
      // An instance may have committed the old topic's offsets to the new one before it stopped.
      cluster.rewind(config.name(), observations);
    }
    SettingsRecord bound = current;
    if (bound == null || !agrees(bound) || !bound.topicIds().equals(ids)) {
      SettingsRecord next =
          bound == null
              ? new SettingsRecord(
                  0,
                  storedUnder,
                  input,
                  ids,
                  starts(observations),
                  SettingsRecord.Cutoff.NONE,
                  SettingsRecord.Cutoff.NONE,
                  "")
              : after(bound, ids, observations, repartition);
      try (Publisher publisher = Publisher.open(cluster, topic)) {
        publisher.send(config.name(), next.encode());
      }
      // Another instance may have been first.
      bound = Objects.requireNonNullElse(read(), next);
    }
    if (!agrees(bound)) {
      throw refusal(bound);
    }
    return bound;
  }

  /** Unless the binding is as wanted, waits for every instance to stop, or for one to change it. */
  private boolean awaitStop(Predicate<SettingsRecord> wanted) {
    Instant end = Instant.now().plus(PATIENCE);
    for (SettingsRecord bound = current;
        bound != null && !wanted.test(bound) && cluster.hasMembers(config.name());
        bound = read()) {
      if (Instant.now().isAfter(end)) {
        return false;
      }
      Pause.of(Duration.ofSeconds(1));
    }
    return true;
  }

  private SettingsRecord after(
      SettingsRecord old,
      Map<String, String> ids,
      TopicDescription observations,
      TopicDescription repartition) {
    List<String> replaced =
        ids.keySet().stream()
            .filter(
                name ->
                    old.topicIds().containsKey(name)
                        && !old.topicIds().get(name).equals(ids.get(name)))
            .toList();
    int sequence = old.sequence() + 1;
    SettingsRecord.Cutoff now =
        new SettingsRecord.Cutoff(sequence, cluster.offsets(repartition, OffsetSpec.latest()));
    // A new repartition topic counts its offsets from 0 again.
    UnaryOperator<SettingsRecord.Cutoff> kept =
        cutoff ->
            replaced.contains(repartition.name())
                ? new SettingsRecord.Cutoff(cutoff.sequence(), List.of())
                : cutoff;
    boolean sameInput = old.input().equals(input) && !replaced.contains(input);
    List<Long> starts;
    if (replaced.contains(input)) {
      starts = List.of();
    } else if (old.topicIds().isEmpty() && sameInput) {
      // What the first release passed over is not this one's to report.
      starts = cluster.offsets(observations, OffsetSpec.earliest());
    } else {
      starts = sameInput ? old.starts() : starts(observations);
    }
    return new SettingsRecord(
        sequence,
        storedUnder,
        input,
        ids,
        starts,
        old.storedUnder().equals(storedUnder) ? kept.apply(old.readings()) : now,
        sameInput ? kept.apply(old.offsets()) : now,
        replaced.stream().map(this::loss).collect(Collectors.joining("; ")));
  }

  /** A topic of another name may have served others for years, so its past is no loss. */
  private List<Long> starts(TopicDescription observations) {
    if (input.equals(config.name() + ".observations")) {
      return List.of();
    }
    List<Long> starts = cluster.offsets(observations, OffsetSpec.earliest());
    if (starts.stream().anyMatch(start -> start > 0)) {
      LOG.warn(
          "The partitions of {} begin at the offsets {}; earlier records were deleted",
          input,
          starts);
    }
    return starts;
  }

  private String loss(String replaced) {
    return "the topic %s was deleted and created again, so %s"
        .formatted(
            replaced,
            replaced.equals(Topics.changelog(config))
                ? "every network starts afresh"
                : "any of its records that had not been read are lost");
  }

  private boolean agrees(SettingsRecord bound) {
    return bound.storedUnder().equals(storedUnder) && bound.input().equals(input);
  }

  private InputException refusal(SettingsRecord bound) {
    return new InputException(
        ("%s asks for %s, but the monitor %s has stored its readings for %s. Change the model's"
                + " columns, window.hop and the input back; or stop every instance and run with --rebuild, %s")
            .formatted(
                config.origin(),
                SettingsRecord.describe(storedUnder, input),
                config.name(),
                bound.describe(),
                bound.storedUnder().equals(storedUnder)
                    ? "which keeps what the networks have learned"
                    : "which drops every network's readings, fit, detectors and analyses"));
  }

  private @Nullable SettingsRecord read() {
    try (TopicReader reader = TopicReader.open(cluster, topic)) {
      reader.readToEnd(this::take);
    }
    return current;
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      SettingsRecord binding =
          SettingsRecord.decode(record.value() == null ? new byte[0] : record.value());
      if (current == null || binding.sequence() > current.sequence()) {
        current = binding;
      }
    } catch (UnreadableStateException e) {
      LOG.warn("Offset {} of {} holds no settings, and is passed over", record.offset(), topic);
    }
  }
}
