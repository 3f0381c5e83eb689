package io.driftmap.app.replay;

import io.driftmap.app.config.InputException;
import io.driftmap.app.files.RecordSink;
import io.driftmap.app.files.TimeSorter;
import io.driftmap.app.kafka.AnswerHeader;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.InputRecords;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.monitor.Cue;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.payload.PayloadReader;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.CommandCodec;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.OperatorCommand;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A monitor's input topics. Where a command met the readings is not in either, so that is taken
 * from its answer in the events topic. One that has none yet acts at its own time, or else when it
 * was sent.
 */
public final class TopicInput implements ReplayInput {
  private static final Logger LOG = LoggerFactory.getLogger(TopicInput.class);

  private final Cluster cluster;
  private final boolean arrivalOrder;
  private final BiConsumer<String, String> rejections;

  /** {@code rejections} hears where a record is that cannot be used, and why. */
  public TopicInput(Cluster cluster, boolean arrivalOrder, BiConsumer<String, String> rejections) {
    this.cluster = cluster;
    this.arrivalOrder = arrivalOrder;
    this.rejections = rejections;
  }

  /** Kafka's timestamps say when a record was sent, so the whole topic has to be looked through. */
  @Override
  public void feed(Feeding feeding) {
    Map<String, List<AnswerHeader>> restarts = new TreeMap<>();
    Consumer<Cue> cues =
        cue -> {
          if (cue instanceof Cue.Recorded one
              && one.answer().data() instanceof CommandApplied applied
              && applied.command().action() == OperatorCommand.Action.LOAD) {
            LOG.warn(
                "A network was loaded from files at {}, which a replay of the topic cannot repeat",
                one.answer().time());
          }
          feeding.cues().accept(cue);
        };
    cueUnanswered(cueAnswered(cues, restarts), feeding);
    Lives lives = new Lives(restarts, feeding);
    try (lives;
        PayloadReader payloads = new PayloadReader(cluster.config());
        TopicReader reader =
            TopicReader.open(cluster, cluster.config().kafka().topics().observations())) {
      reader.readToEnd(
          record ->
              InputRecords.read(
                  payloads,
                  record,
                  new RecordSink() {
                    @Override
                    public void accept(Observation observation) {
                      lives.add(observation, record.partition(), record.offset());
                    }

                    @Override
                    public void reject(BadObservationException problem, byte[] original) {
                      rejections.accept(
                          "offset " + record.offset() + " of partition " + record.partition(),
                          problem.getMessage());
                    }
                  }));
      lives.drain();
    }
  }

  /** The commands that have acted between two hops. */
  public static List<Cue.Timed> acted(Cluster cluster, boolean arrivalOrder) {
    List<Cue.Timed> cues = new ArrayList<>();
    new TopicInput(cluster, arrivalOrder, (where, why) -> {})
        .cueAnswered(
            cue -> {
              if (cue instanceof Cue.Timed timed) {
                cues.add(timed);
              }
            },
            new HashMap<>());
    return cues;
  }

  /** Gives the tickets of those that were answered. */
  private Set<String> cueAnswered(Consumer<Cue> cues, Map<String, List<AnswerHeader>> restarts) {
    Set<String> tickets = new HashSet<>();
    readIfThere(
        cluster.config().kafka().topics().events(),
        record -> {
          AnswerHeader header =
              AnswerHeader.in(record.headers())
                  .filter(one -> tickets.add(one.ticket()))
                  .orElse(null);
          if (header != null) {
            Event answer = EventCodec.decode(record.value());
            OperatorCommand command = ((CommandAnswer) answer.data()).command();
            cues.accept(
                switch (header.kind()) {
                  // In the order of time, no clock jumps and comes back.
                  case FILED ->
                      new Cue.Timed(
                          command, answer.time(), arrivalOrder ? header.lastHopMs() : Hops.NONE);
                  case RESTART -> new Cue.Restart(command, answer.time(), header.lastHopMs());
                  case OTHER -> new Cue.Recorded(answer);
                });

            if (header.kind() == AnswerHeader.Kind.RESTART) {
              restarts.computeIfAbsent(command.network(), unused -> new ArrayList<>()).add(header);
            }
          }
        });
    return tickets;
  }

  private void cueUnanswered(Set<String> answered, Feeding feeding) {
    readIfThere(
        cluster.config().kafka().topics().commands(),
        record -> {
          if (!answered.contains(
              AnswerHeader.ticket(record.partition(), record.offset(), record.timestamp()))) {
            try {
              OperatorCommand command =
                  CommandCodec.decode(record.value() == null ? new byte[0] : record.value());
              // Only a live monitor can tell whether a reset was signed.
              if (!command.action().managesNetwork()) {
                feeding
                    .cues()
                    .accept(
                        new Cue.Timed(
                            command,
                            Objects.requireNonNullElse(
                                command.time(), Instant.ofEpochMilli(record.timestamp()))));
              }
            } catch (BadObservationException e) {
              LOG.warn(
                  "Offset {} of {} holds no command: {}",
                  record.offset(),
                  record.topic(),
                  e.getMessage());
            }
          }
        });
  }

  private void readIfThere(String topic, Consumer<ConsumerRecord<byte[], byte[]>> sink) {
    try (TopicReader reader =
        cluster.describe(topic).isEmpty() ? null : TopicReader.open(cluster, topic)) {
      if (reader != null) {
        reader.readToEnd(sink);
      }
    } catch (InputException e) {
      LOG.warn("The replay goes without the commands that {} has: {}", topic, e.getMessage());
    }
  }

  /** The readings before each network's first restart, then those before its second, and so on. */
  private final class Lives implements AutoCloseable {
    private final Map<String, List<AnswerHeader>> restarts;
    private final Feeding feeding;
    private final List<TimeSorter> sorted = new ArrayList<>();

    /** In arrival order, how many restarts each network has had. */
    private final Map<String, Integer> done = new HashMap<>();

    Lives(Map<String, List<AnswerHeader>> restarts, Feeding feeding) {
      this.restarts = restarts;
      this.feeding = feeding;
      int lives = 1 + restarts.values().stream().mapToInt(List::size).max().orElse(0);
      Stream.generate(() -> TimeSorter.oneOf(lives)).limit(lives).forEach(sorted::add);
    }

    void add(Observation observation, int partition, long offset) {
      int life = 0;
      for (AnswerHeader restart : restarts.getOrDefault(observation.network(), List.of())) {
        life += offset >= restart.read().getOrDefault(partition, 0L) ? 1 : 0;
      }
      if (arrivalOrder) {
        restartUpTo(observation.network(), life);
        feeding.readings().accept(observation);
      } else {
        sorted.get(life).accept(observation);
      }
    }

    void drain() {
      for (int life = 0; life < sorted.size(); life++) {
        for (Map.Entry<String, List<AnswerHeader>> own : restarts.entrySet()) {
          restartUpTo(own.getKey(), Math.min(life, own.getValue().size()));
        }
        sorted.get(life).drain(feeding.readings());
      }
    }

    private void restartUpTo(String network, int life) {
      while (done.getOrDefault(network, 0) < life) {
        done.merge(network, 1, Integer::sum);
        feeding.restarts().accept(network);
      }
    }

    @Override
    public void close() {
      sorted.forEach(TimeSorter::close);
    }
  }
}
