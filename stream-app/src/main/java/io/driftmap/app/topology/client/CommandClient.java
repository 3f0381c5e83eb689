package io.driftmap.app.topology.client;

import io.driftmap.app.config.InputException;
import io.driftmap.app.config.KafkaSettings;
import io.driftmap.app.kafka.AnswerHeader;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.topology.repartition.Signature;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.OperatorCommand;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Gives a running monitor a command, whichever instance has the network, and waits for its answer.
 */
public final class CommandClient {
  /** For how long a signed command holds. */
  private static final Duration SIGNED_FOR = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final String token;

  /** The token is that of the instances, or empty. */
  public CommandClient(Cluster cluster, String token) {
    this.cluster = cluster;
    this.token = token;
  }

  /**
   * The event that answers it; or nothing if none has come in time, in which case it still waits on
   * the topic.
   */
  public Optional<Event> send(OperatorCommand command, Duration patience) {
    KafkaSettings.Topics topics = cluster.config().kafka().topics();
    Topics.runningTasks(cluster);
    if (cluster.describe(topics.commands()).isEmpty()) {
      throw new InputException(
          "the topic %s does not exist, so the monitor takes no commands; %s"
              .formatted(topics.commands(), Topics.COMMANDS_ADVICE));
    }
    byte[] value = CommandCodec.encode(command);
    try (TopicReader events = TopicReader.open(cluster, topics.events());
        Publisher publisher = Publisher.open(cluster, topics.commands())) {
      events.skipToEnd();
      RecordMetadata sent =
          publisher.append(
              command.network(),
              value,
              headers -> {
                if (command.action().managesNetwork()) {
                  Signature.of(value, Instant.now().plus(SIGNED_FOR).toEpochMilli(), token)
                      .addTo(headers);
                }
              });
      String ticket = AnswerHeader.ticket(sent.partition(), sent.offset(), sent.timestamp());
      for (Instant end = Instant.now().plus(patience); Instant.now().isBefore(end); ) {
        for (ConsumerRecord<byte[], byte[]> record : events.poll()) {
          if (AnswerHeader.in(record.headers())
              .filter(answer -> answer.ticket().equals(ticket))
              .isPresent()) {
            return Optional.of(EventCodec.decode(record.value()));
          }
        }
      }
    }
    return Optional.empty();
  }
}
