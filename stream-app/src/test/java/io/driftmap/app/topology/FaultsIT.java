package io.driftmap.app.topology;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.app.config.Config;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Pause;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.monitor.Driver;
import io.driftmap.app.replay.TopicInput;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Outputs;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.topology.client.CommandClient;
import io.driftmap.app.topology.client.NetworkList;
import io.driftmap.app.topology.repartition.Address;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two instances and a broker, as real processes under faults, while readings flow. Each kind of
 * fault happens once; {@code .ci/faults} goes on with more, at random.
 */
class FaultsIT {
  private static final List<String> NETWORKS = List.of("n0", "n1", "n2", "n3");
  private static final int SENSORS = 24;
  private static final int HOURS_A_FAULT = 10;

  /** The readings of each network that is made only to be quarantined, reset or lost. */
  private static final int FEW = 6;

  private static final String YAML =
      Feed.YAML.replace("response: y", "response: [y, z]")
          + """
      kafka:
        properties: {session.timeout.ms: 4000, transaction.timeout.ms: 6000, num.standby.replicas: 1}
      """;

  private enum Fault {
    RESTART,
    FUTURE_DATES,
    KILL,
    CLOCK_JUMP,
    KILL_AND_LOSE_STATE,
    STRAY_RECORD,
    KILL_BROKER,
    ONE_WRONG_DATE,
    RESET,
    COMMAND,
    OUTAGE_WITH_DAMAGE_AND_LOSS,
    FORGET;

    static final List<Fault> OF_PROCESSES =
        List.of(RESTART, KILL, KILL_AND_LOSE_STATE, KILL_BROKER, OUTAGE_WITH_DAMAGE_AND_LOSS);
    static final List<Fault> OF_DATA =
        Stream.of(values()).filter(fault -> !OF_PROCESSES.contains(fault)).toList();
  }

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Random random = new Random(Long.getLong("driftmap.seed", 1));
  private final List<Observation> sent = new ArrayList<>();
  private final Map<Fault, Integer> inflicted = new EnumMap<>(Fault.class);

  /** The rejections that no replay has, as reason and network. */
  private final Map<String, Long> refused = new TreeMap<>();

  private Fleet fleet;
  private Cluster cluster;
  private Publisher publisher;

  @Test
  @Tag("long")
  void theOutputIsThatOfAReplayAndEveryRecordIsAccountedFor() throws Exception {
    Config config = Config.load(Files.writeString(directory.resolve("monitor.yaml"), YAML));
    try (Fleet processes = new Fleet(directory)) {
      fleet = processes;
      fleet.restartBroker();
      try (Cluster connected = Cluster.connect(config, fleet.address());
          Publisher input = Publisher.open(connected)) {
        cluster = connected;
        publisher = input;

        int kinds = Fault.values().length;
        for (int i = 0; i < Integer.getInteger("driftmap.faults", kinds); i++) {
          // Starting a process takes many times as long as any other fault.
          List<Fault> among = random.nextInt(8) == 0 ? Fault.OF_PROCESSES : Fault.OF_DATA;
          Fault fault = i < kinds ? Fault.values()[i] : among.get(random.nextInt(among.size()));
          System.out.println("Fault " + (i + 1) + ": " + fault + ", with logs in " + directory);
          inflict(fault, i);
        }
        fleet.startBoth();
        check();
      }
    }
  }

  private void inflict(Fault fault, int number) throws Exception {
    inflicted.merge(fault, 1, Integer::sum);
    fleet.startBoth();
    if (fault == Fault.OUTAGE_WITH_DAMAGE_AND_LOSS) {
      outage("damaged" + number);
    }
    List<Observation> batch = wrongDates(fault, number);
    batch.addAll(disordered(number * HOURS_A_FAULT));
    sent.addAll(batch);
    boolean timed = Fault.OF_PROCESSES.contains(fault);
    CompletableFuture<Void> feeding = CompletableFuture.runAsync(() -> send(batch, timed));
    if (timed) {
      Pause.of(Duration.ofMillis(100 + random.nextInt(1200)));
    }
    int slot = random.nextInt(2);
    switch (fault) {
      case RESTART -> fleet.stop(slot);
      case KILL, KILL_AND_LOSE_STATE -> fleet.kill(slot, fault != Fault.KILL);
      case KILL_BROKER -> fleet.restartBroker();
      case STRAY_RECORD -> stray();
      case COMMAND -> command();
      case RESET -> discard("spare" + number, OperatorCommand.Action.RESET);
      case FORGET -> discard("spare" + number, OperatorCommand.Action.FORGET);
      default -> {}
    }
    feeding.join();
    publisher.flush();
  }

  private List<Observation> wrongDates(Fault fault, int number) {
    String network = NETWORKS.get(random.nextInt(NETWORKS.size()));
    // Ahead of the readings, but not of the wall clock.
    int ahead = 15_000 + 50 * (number % 400);
    return switch (fault) {
      case FUTURE_DATES -> Feed.of(network, 4, 100 * 8760, 100 * 8760 + 24);
      case ONE_WRONG_DATE -> Feed.of(network, SENSORS / 2 + 1, ahead, ahead + 1);
      case CLOCK_JUMP ->
          random.nextBoolean()
              ? Feed.of(network, 4, ahead, ahead + 40)
              : Feed.of(network, SENSORS, ahead, ahead + 6);
      default -> new ArrayList<>();
    };
  }

  /** Some hours of every network, with readings that come again, or too late. */
  private List<Observation> disordered(int from) {
    List<Observation> batch = new ArrayList<>();
    for (int hour = from; hour < from + HOURS_A_FAULT; hour++) {
      for (String network : NETWORKS) {
        batch.addAll(Feed.of(network, SENSORS, hour, hour + 1));
        batch.add(
            Feed.reading(
                network, random.nextInt(SENSORS + 2), Math.max(0, hour - random.nextInt(18))));
      }
    }
    batch.replaceAll(this::withSecondResponse);
    return batch;
  }

  private Observation withSecondResponse(Observation one) {
    Map<String, Double> numbers = new HashMap<>(one.numbers());
    numbers.put("z", random.nextGaussian() - numbers.get("x"));
    return Feed.withValues(one, numbers, Map.of());
  }

  /** Acts on a sensor while its readings flow. A replay takes the time from the answer. */
  private void command() {
    List<OperatorCommand.Action> actions =
        List.of(
            OperatorCommand.Action.SILENCE,
            OperatorCommand.Action.UNSILENCE,
            OperatorCommand.Action.RECALIBRATED);
    OperatorCommand command =
        new OperatorCommand(
            NETWORKS.get(random.nextInt(NETWORKS.size())),
            actions.get(random.nextInt(actions.size())),
            null,
            List.of("s" + random.nextInt(3)),
            null,
            null,
            null,
            null);
    assertThat(new CommandClient(cluster, "").send(command, Eventually.PATIENCE)).isPresent();
  }

  private void send(List<Observation> batch, boolean slowly) {
    for (Observation observation : batch) {
      publisher.accept(observation);
      if (slowly) {
        Pause.of(Duration.ofMillis(1));
      }
    }
  }

  private void stray() {
    byte[] value = new byte[1 + random.nextInt(40)];
    random.nextBytes(value);
    try (Publisher wrong = Publisher.open(cluster, Topics.repartition(cluster.config()))) {
      wrong.send("key" + random.nextInt(100), value);
    }
    refused.merge("quarantined ", 1L, Long::sum);
  }

  private void discard(String network, OperatorCommand.Action action) {
    Feed.of(network, FEW, 0, 1).forEach(publisher);
    Eventually.holds(
        () ->
            assertThat(NetworkList.of(cluster, ""))
                .anyMatch(one -> one.name().equals(network) && one.sensors() == FEW));
    manage(network, action);
    refused.put("discarded " + network, (long) FEW);
  }

  private void manage(String network, OperatorCommand.Action action) {
    assertThat(
            new CommandClient(cluster, "")
                .send(
                    new OperatorCommand(network, action, null, null, null, null, null, null),
                    Eventually.PATIENCE)
                .orElseThrow()
                .data())
        .isInstanceOf(CommandApplied.class);
  }

  /** While both are down, a network's state is damaged, and input is deleted before it is read. */
  private void outage(String damaged) throws Exception {
    Config config = cluster.config();
    int partitions = config.kafka().partitions();
    TopicPartition input =
        new TopicPartition(
            config.kafka().topics().observations(), Address.partitionOf("n0", partitions));
    long end =
        cluster
            .offsets(cluster.describe(input.topic()).orElseThrow(), OffsetSpec.latest())
            .get(input.partition());
    Eventually.holds(
        () ->
            assertThat(
                    cluster
                        .admin()
                        .listConsumerGroupOffsets(config.name())
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .get(input))
                .isNotNull()
                .returns(end, OffsetAndMetadata::offset));
    fleet.stop(0);
    fleet.stop(1);
    Feed.of("n0", FEW, 0, 1).forEach(publisher);
    publisher.flush();
    cluster
        .admin()
        .deleteRecords(Map.of(input, RecordsToDelete.beforeOffset(end + FEW)))
        .all()
        .get();
    try (var producer =
        new KafkaProducer<>(
            Map.<String, Object>of(Cluster.BOOTSTRAP, fleet.address()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      for (String key :
          List.of("networks/" + damaged, damaged.length() + ":" + damaged + "/head")) {
        producer
            .send(
                new ProducerRecord<>(
                    Topics.changelog(config),
                    Address.partitionOf(damaged, partitions),
                    key,
                    new byte[] {2}))
            .get();
      }
    }
    Feed.of(damaged, FEW, 0, 1).forEach(publisher);
    refused.put("quarantined " + damaged, (long) FEW);
  }

  private void check() {
    Recording replay = new Recording();
    Driver driver = new Driver(cluster.config(), replay);
    TopicInput.acted(cluster, true).forEach(driver::cue);
    sent.forEach(observation -> driver.accept(observation, Instant.now()));
    Outputs outputs = new Outputs(cluster);
    outputs.awaitExactly(replay, NETWORKS::contains);
    List<Event> events = outputs.events();
    int outages = inflicted.get(Fault.OUTAGE_WITH_DAMAGE_AND_LOSS);
    assertThat(saying(events, "it is quarantined")).isEqualTo(outages);
    assertThat(saying(events, "deleted before they were read")).isEqualTo(outages);
    assertThat(saying(events, "its clock had jumped"))
        .isGreaterThanOrEqualTo(inflicted.get(Fault.CLOCK_JUMP));

    // Forgetting rejects what still waits for its hop, so that every reading has an outcome.
    NETWORKS.forEach(network -> manage(network, OperatorCommand.Action.FORGET));
    List<Rejection> rejections = outputs.rejections();
    Map<String, Long> found =
        new TreeMap<>(
            rejections.stream().collect(groupingBy(FaultsIT::reasonAndNetwork, counting())));
    long unclosed =
        NETWORKS.stream().mapToLong(network -> found.remove("discarded " + network)).sum();
    replay.refusals.forEach(
        one ->
            refused.merge(one.reason().label() + " " + one.observation().network(), 1L, Long::sum));
    assertThat(found).isEqualTo(refused);
    assertThat(rejections).extracting(Rejection::origin).doesNotHaveDuplicates();
    assertThat(unclosed + replay.counts.values().stream().mapToInt(count -> count).sum())
        .isEqualTo(sent.size());
    System.out.printf(
        "Faults: %s%n%d readings: %s, and %d unclosed. %d events and %d fits equal a replay's. %d rejections in all%n",
        inflicted,
        sent.size(),
        replay.counts,
        unclosed,
        replay.events.size(),
        replay.fits.size(),
        rejections.size());
  }

  private static long saying(List<Event> events, String words) {
    return events.stream().filter(event -> event.summary().contains(words)).count();
  }

  private static String reasonAndNetwork(Rejection rejection) {
    try {
      boolean stray = rejection.origin().topic().endsWith("-repartition");
      return rejection.reason().label()
          + " "
          + (stray ? "" : ObservationCodec.decode(rejection.original()).network());
    } catch (BadObservationException e) {
      throw new AssertionError(rejection.message(), e);
    }
  }
}
