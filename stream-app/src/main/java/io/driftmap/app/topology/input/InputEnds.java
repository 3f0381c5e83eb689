package io.driftmap.app.topology.input;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the broker where the input partitions end, without ever making a stream thread wait. */
public final class InputEnds {
  private static final Logger LOG = LoggerFactory.getLogger(InputEnds.class);
  private static final long PROBE_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long PATIENCE_NANOS = Duration.ofSeconds(10).toNanos();

  /**
   * The end offset of each partition, at some moment after {@code askedAtNanos} in nanosecond time.
   */
  public record Snapshot(long askedAtNanos, Map<Integer, Long> ends) {}

  private final Admin admin;
  private final String topic;
  private final String topicId;
  private volatile int partitions;
  private volatile boolean replaced;
  private boolean missing;
  private @Nullable Snapshot latest;
  private boolean asking;
  private boolean unanswered;
  private long unansweredSinceNanos;
  private boolean warned;

  public InputEnds(Admin admin, String topic, String topicId, int partitions) {
    this.admin = admin;
    this.topic = topic;
    this.topicId = topicId;
    this.partitions = partitions;
  }

  /** How many partitions the input had when last seen. */
  int partitions() {
    return partitions;
  }

  /** The ends as they were at or after this nanosecond time, or null until they are known. */
  public synchronized @Nullable Snapshot since(long timeNanos) {
    if (latest != null && latest.askedAtNanos - timeNanos >= 0) {
      return latest;
    }
    long nowNanos = System.nanoTime();
    if (!asking && nowNanos - timeNanos >= 0) {
      asking = true;
      unansweredSinceNanos = unanswered ? unansweredSinceNanos : nowNanos;
      unanswered = true;
      admin
          .describeTopics(List.of(topic))
          .allTopicNames()
          .toCompletionStage()
          .thenCompose(topics -> endsOf(topics.values().iterator().next()))
          .whenComplete((ends, failure) -> answer(nowNanos, ends, failure));
    }
    return null;
  }

  public synchronized Optional<Snapshot> latest() {
    return Optional.ofNullable(latest);
  }

  /** Whether the broker answers. A change is logged, since Kafka's clients retry in silence. */
  public synchronized boolean probe() {
    long nowNanos = System.nanoTime();
    boolean answers =
        since(nowNanos - PROBE_NANOS) != null
            || nowNanos - unansweredSinceNanos < PATIENCE_NANOS
            || !unanswered;
    if (answers == warned) {
      warned = !answers;
      LOG.warn(
          answers
              ? "The broker answers again for {}"
              : "The broker does not answer for {}; waiting for it",
          topic);
    }
    return answers;
  }

  /** Whether the topic was deleted, whether or not it was created again. */
  public synchronized boolean isGone() {
    // A broker that has just started may not know of it yet.
    return replaced || (missing && System.nanoTime() - unansweredSinceNanos > PATIENCE_NANOS);
  }

  private CompletionStage<Map<TopicPartition, ListOffsetsResultInfo>> endsOf(
      TopicDescription description) {
    if (!description.topicId().toString().equals(topicId)) {
      replaced = true;
    }
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    description
        .partitions()
        .forEach(p -> wanted.put(new TopicPartition(topic, p.partition()), OffsetSpec.latest()));
    return admin
        .listOffsets(wanted, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
        .all()
        .toCompletionStage();
  }

  private synchronized void answer(
      long askedAtNanos,
      @Nullable Map<TopicPartition, ListOffsetsResultInfo> answer,
      @Nullable Throwable failure) {
    asking = false;
    boolean unknown =
        failure != null && failure.getCause() instanceof UnknownTopicOrPartitionException;
    unansweredSinceNanos = unknown && !missing ? askedAtNanos : unansweredSinceNanos;
    missing = unknown;
    if (answer != null) {
      Map<Integer, Long> ends = new HashMap<>();
      answer.forEach((partition, end) -> ends.put(partition.partition(), end.offset()));
      latest = new Snapshot(askedAtNanos, ends);
      partitions = ends.size();
      unanswered = false;
    }
  }
}
