package io.driftmap.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.CatchUpHeader;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.MemoryStorage;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Eventually;
import io.driftmap.app.testing.Feed;
import io.driftmap.app.testing.Recording;
import io.driftmap.app.topology.client.CommandClient;
import io.driftmap.app.topology.client.NetworkList;
import io.driftmap.app.topology.input.HopBarrier;
import io.driftmap.app.topology.input.InputEnds;
import io.driftmap.app.topology.input.OffsetMarks;
import io.driftmap.app.topology.repartition.RepartitionRecord;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.app.web.board.Board;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import io.driftmap.schemas.Rejection.Reason;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes wrong around a running monitor, and what an operator does about it. */
class OperationsIT extends LiveMonitorFixture {
  private static final String YAML = Feed.YAML + "kafka: {partitions: 1}\n";

  @Test
  void aNetworkThatThrowsAndAStrayRecordAreQuarantinedAndTheRestGoOn() throws Exception {
    connect(YAML);
    AtomicBoolean broken = new AtomicBoolean(true);
    ThreadPoolExecutor refits =
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
          @Override
          public void execute(Runnable refit) {
            if (broken.getAndSet(false)) {
              throw new ArithmeticException("planted");
            }
            super.execute(refit);
          }
        };
    // The last of these makes the first hop due.
    publish(Feed.of("sick", 12, 0, 3).subList(0, 31));
    metrics = new SimpleMeterRegistry();
    opened.push(
        MonitorApp.start(
            cluster,
            directory,
            metrics,
            refits,
            Long.MAX_VALUE,
            new MonitorApp.Options(false, "sesame")));
    awaitEvent(
        "Network sick is failing: it is quarantined (java.lang.ArithmeticException: planted)");
    try (Publisher stray = Publisher.open(cluster, Topics.repartition(cluster.config()))) {
      stray.send("a key that is no number", "{}".getBytes(UTF_8));
    }
    publish(Feed.of("sick", 12, 5, 6));
    publish(Feed.of("well", 12, 0, 8));
    publish(List.of(Feed.reading("well", 1, 100 * 8760), Feed.reading("well", 99, 8760)));

    awaitEvent("-networks-repartition is quarantined in the rejected topic");
    awaitLastFit("well", 6, 72);
    Eventually.holds(
        () ->
            assertThat(rejections()).isEqualTo(Map.of(Reason.QUARANTINED, 13L, Reason.FUTURE, 1L)));
    Eventually.holds(
        () -> assertThat(metrics.get("driftmap.readings.waiting").gauge().value()).isOne());
    assertThat(metrics.get("driftmap.networks.quarantined").gauge().value()).isOne();
    assertThat(metrics.counter("driftmap.records.quarantined").count()).isPositive();

    assertThat(send("wrong", OperatorCommand.Action.FORGET, "well"))
        .contains("refused", "DRIFTMAP_HTTP_TOKEN");
    assertThat(send("wrong", OperatorCommand.Action.SILENCE, "sick"))
        .contains("refused", "quarantined");
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> NetworkList.of(cluster, "wrong"))
        .withMessageContaining("DRIFTMAP_HTTP_TOKEN");
    assertThat(NetworkList.of(cluster, "sesame"))
        .extracting(one -> one.name() + " " + one.state().label())
        .containsExactly("sick quarantined", "well active");
    assertThat(send("sesame", OperatorCommand.Action.RESUME, "sick"))
        .contains("taken out of quarantine");
    awaitLastFit("sick", 1, 12);
  }

  @Test
  void networksAreResetForgottenAndExpired() throws Exception {
    connect(YAML);
    publish(Feed.of("kept", 12, 0, 8));
    publish(Feed.of("reset", 12, 0, 8));
    publish(Feed.of("typo", 1, 0, 1));
    start(false);
    awaitLastFit("reset", 6, 72);

    assertThat(networks("reset", "reset")).contains("is reset");
    assertThat(networks("forget", "typo")).contains("is forgotten");
    assertThat(networks("forget", "typo")).contains("no network named typo");
    assertThat(networks("list"))
        .containsPattern("kept +active +12 +0 +2020-01-01T06:00:00Z")
        .doesNotContain("typo");
    assertThat(rejections()).isEqualTo(Map.of(Reason.DISCARDED, 25L));
    publish(Feed.of("kept", 12, 8, 12));
    publish(Feed.of("reset", 12, 8, 12));
    awaitLastFit("kept", 10, 120);
    awaitLastFit("reset", 10, 24);
    List<String> replayed =
        CommandRun.run("replay", "--json", "-c", configFile(), "--bootstrap", broker.address())
            .expecting(0)
            .lines()
            .toList();
    assertThat(
            replayed.stream()
                .map(line -> EventCodec.decode(line.getBytes(UTF_8)))
                .filter(event -> event.subject().equals("reset")))
        .containsExactlyElementsOf(
            outputs.events().stream().filter(event -> event.subject().equals("reset")).toList());
    closeAll();

    connect(YAML.replace("hop: 1h", "hop: 1h, silence: 1s, expiry: 1s"));
    assertThat(networks("list")).contains("no instance of the monitor");
    start(false);
    awaitEvent("Network kept: it is forgotten, since it has sent nothing for 1s");
    Eventually.holds(() -> assertThat(NetworkList.of(cluster, "")).isEmpty());
    Board board = Board.live(cluster.config());
    outputs.events().forEach(board::event);
    outputs.fits().forEach(board::fit);
    assertThat(board.overview().get("networks")).isEmpty();
  }

  @Test
  void settingsThatTheStateCannotFollowNeedRebuild() throws Exception {
    connect(YAML);
    String settings = Topics.settings(cluster.config());
    cluster.ensure(cluster.topic(settings, 1, Map.of("retention.ms", "-1")));
    try (Publisher firstRelease = Publisher.open(cluster, settings)) {
      firstRelease.send(
          name,
          new Packer(1).text("y ~ x with a hop of 1h from " + name + ".observations").toBytes());
    }
    publish(Feed.of("n", 12, 0, 8));
    start(false);
    awaitLastFit("n", 6, 72);
    closeAll();

    connect(YAML.replace("hop: 1h", "hop: 2h"));
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> start(false))
        .withMessageContainingAll("a hop of 2h", "--rebuild");
    // As if the last instance had left it unread.
    try (Publisher old = Publisher.open(cluster, Topics.repartition(cluster.config()))) {
      Reading reading = Settings.of(cluster.config()).layout().read(Feed.reading("n", 50, 8), 0, 0);
      new RepartitionRecord.Readings("n", 0, true, List.of(reading))
          .encode(batch -> old.sendTo(0, batch));
    }
    publish(Feed.of("n", 12, 8, 16));
    start(true);
    awaitEvent("its readings, the fit, the detectors and the analyses are rebuilt");
    awaitLastFit("n", 12, 48);
    closeAll();

    connect(
        YAML.replace("hop: 1h", "hop: 2h")
            .replace("partitions: 1", "partitions: 1, topics: {observations: moved}"));
    publish(Feed.of("n", 12, 16, 20));
    start(true);
    awaitLastFit("n", 16, 96);
    assertThat(outputs.events())
        .filteredOn(event -> event.summary().contains("rebuilt"))
        .hasSize(1);
  }

  @Test
  void anOutageIsNewsAndLostInputIsReported() throws Exception {
    connect(YAML);
    int now = (int) Duration.between(Feed.START, Instant.now()).toHours();
    publish(Feed.of("n", 12, now - 60, now - 40));
    start(false);
    awaitLastFit("n", now - 42, 144);
    closeAll();

    connect(YAML);
    assertThat(marksOfNews()).isNotEmpty().containsOnly(false);
    publish(Feed.of("n", 12, now - 40, now - 10));
    String input = name + ".observations";
    cluster
        .admin()
        .deleteRecords(Map.of(new TopicPartition(input, 0), RecordsToDelete.beforeOffset(252)))
        .all()
        .get();
    // As from an instance that lost the partition before it had read on.
    try (Publisher earlier = Publisher.open(cluster, Topics.repartition(cluster.config()))) {
      earlier.sendTo(0, new RepartitionRecord.Gap(0, 240, 252).encode());
    }
    start(false);
    awaitEvent(
        "offsets 240 to 251 of partition 0 of " + input + " were deleted before they were read");
    awaitEvent("Network n is monitored");
    assertThat(marksOfNews()).endsWith(true, true);
    assertThat(metrics.counter("driftmap.input.lost").count()).isEqualTo(12);

    awaitLastFit("n", now - 12, 144);
    closeAll();

    connect(YAML);
    InputEnds ends =
        new InputEnds(
            cluster.admin(), input, cluster.describe(input).orElseThrow().topicId().toString(), 1);
    cluster.admin().deleteTopics(List.of(input)).all().get();
    Eventually.holds(() -> assertThat(cluster.describe(input)).isEmpty());
    publish(Feed.of("n", 12, now - 10, now - 5));
    Eventually.holds(() -> assertThat(ends.probe() && ends.isGone()).isTrue());
    // As an instance leaves it that commits once more before it notices.
    cluster
        .admin()
        .alterConsumerGroupOffsets(
            name, Map.of(new TopicPartition(input, 0), new OffsetAndMetadata(24)))
        .all()
        .get();
    start(false);
    awaitEvent("the topic " + input + " was deleted and created again");
    awaitLastFit("n", now - 7, 144);
  }

  @Test
  void recordsThatAreReadAgainAfterTheGroupsOffsetsExpiredCountOnce() throws Exception {
    connect(YAML);
    publish(Feed.of("n", 12, 0, 20));
    for (String topic : List.of(".observations", ".commands")) {
      cluster.ensure(cluster.topic(name + topic, 1, Map.of()));
      try (Publisher junk = Publisher.open(cluster, name + topic)) {
        junk.send("n", "junk".getBytes(UTF_8));
      }
    }
    start(false);
    awaitLastFit("n", 18, 144);
    Eventually.holds(() -> assertThat(outputs.rejections()).hasSize(2));
    closeAll();

    connect(YAML);
    Eventually.holds(
        () ->
            assertThat(cluster.admin().deleteConsumerGroups(List.of(name)).all())
                .succeedsWithin(Eventually.PATIENCE));
    publish(Feed.of("n", 12, 20, 24));
    start(false);
    awaitLastFit("n", 22, 144);
    assertThat(rejections()).isEqualTo(Map.of(Reason.MALFORMED, 2L));
    assertThat(outputs.fits())
        .isEqualTo(Recording.live(cluster.config(), Feed.of("n", 12, 0, 24)).fits);
  }

  @Test
  void aNetworkThatCannotFitTheHeapIsQuarantinedAloneAndResumesInALargerOne() throws Exception {
    connect(YAML);
    publish(Feed.of("large", 1000, 0, 4));
    publish(Feed.of("small", 12, 0, 8));
    opened.push(
        MonitorApp.start(
            cluster,
            directory,
            metrics,
            Executors.newSingleThreadExecutor(),
            50 << 20,
            MonitorApp.Options.DEFAULT));
    awaitEvent(
        "Network large is failing: it is quarantined (it does not fit the heap: it needs about");
    awaitEvent("restart with JAVA_OPTS=-Xmx");
    awaitLastFit("small", 6, 72);
    closeAll();

    connect(YAML);
    start(false);
    assertThat(send("", OperatorCommand.Action.RESUME, "large"))
        .contains("taken out of quarantine");
    awaitLastFit("large", 2, 2000);
  }

  @Test
  void anotherPartitionsBacklogHoldsOnlyANetworkThatIsNotKeyedByItsName() {
    connect(Feed.YAML + "kafka: {partitions: 2}\n");
    publish(Feed.of("backlog", 12, 0, 3));
    String input = name + ".observations";
    InputEnds ends =
        new InputEnds(
            cluster.admin(), input, cluster.describe(input).orElseThrow().topicId().toString(), 2);
    long nowNanos = System.nanoTime();
    Eventually.holds(() -> assertThat(ends.since(nowNanos)).isNotNull());
    int free = ends.latest().orElseThrow().ends().get(0) == 0 ? 0 : 1;
    Settings settings = Settings.of(cluster.config());
    for (boolean keyed : List.of(true, false)) {
      Monitor monitor = new Monitor(settings, "n", new MemoryStorage(), event -> {});
      Feed.of("n", 12, 0, 4)
          .forEach(
              one ->
                  monitor.accept(
                      assertDoesNotThrow(() -> settings.read(one, free, 0, event -> {}))));
      HopBarrier barrier = new HopBarrier(ends, new OffsetMarks(new MemoryStorage()));
      barrier.heard(free, keyed);
      assertThat(barrier.release(monitor.clock(), nowNanos - Duration.ofMinutes(1).toNanos()))
          .isTrue();
      assertThat(barrier.release(monitor.clock(), nowNanos)).isEqualTo(!keyed);
    }
  }

  @Test
  @Tag("long")
  void tensOfThousandsOfNetworksAreAllReadAndFitted() {
    connect(Feed.YAML);
    publish(
        IntStream.range(0, 6 * 24_000)
            .mapToObj(at -> Feed.reading("n" + at % 24_000, 0, at / 24_000))
            .toList());
    MonitorApp app = start(false);
    Eventually.holds(
        () -> assertThat(metrics.counter("driftmap.records").count()).isEqualTo(144_000));
    Eventually.holds(
        () ->
            assertThat(metrics.counter("driftmap.readings", "outcome", "used").count())
                .isEqualTo(4 * 24_000));
    assertThat(app.isReady()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "monitors-changelog, delete, the networks' state",
    "networks-repartition, compact, readings"
  })
  void anInternalTopicThatWouldLoseStateIsRefused(String topic, String policy, String lost) {
    name = policy;
    connect(YAML);
    cluster.ensure(cluster.topic(name + "-" + topic, 1, Map.of("cleanup.policy", policy)));

    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> start(false))
        .withMessageContainingAll(
            name + "-" + topic, "cleanup.policy=" + policy, "would delete " + lost);
  }

  private MonitorApp start(boolean rebuild) {
    metrics = new SimpleMeterRegistry();
    MonitorApp app =
        MonitorApp.start(cluster, directory, metrics, new MonitorApp.Options(rebuild, ""));
    opened.push(app);
    return app;
  }

  private String send(String token, OperatorCommand.Action action, String network) {
    return new CommandClient(cluster, token)
        .send(
            new OperatorCommand(network, action, null, null, null, null, null, null),
            Eventually.PATIENCE)
        .orElseThrow()
        .summary();
  }

  /** What the command prints. */
  private String networks(String... words) {
    List<String> arguments = new ArrayList<>(List.of("networks"));
    arguments.addAll(List.of(words));
    arguments.addAll(List.of("-c", configFile().toString(), "--bootstrap", broker.address()));
    CommandRun run = CommandRun.run(arguments.toArray());
    return run.out() + run.err();
  }

  private Map<Reason, Long> rejections() {
    return outputs.rejections().stream()
        .collect(Collectors.groupingBy(Rejection::reason, Collectors.counting()));
  }

  private List<Boolean> marksOfNews() {
    List<Boolean> marks = new ArrayList<>();
    try (TopicReader reader = TopicReader.open(cluster, name + ".events")) {
      reader.readToEnd(record -> marks.add(CatchUpHeader.isIn(record.headers())));
    }
    return marks;
  }

  private void awaitEvent(String words) {
    Eventually.holds(
        () ->
            assertThat(outputs.events())
                .extracting(Event::summary)
                .anyMatch(summary -> summary.contains(words)));
  }

  private void awaitLastFit(String network, int hour, int readings) {
    Eventually.holds(
        () ->
            assertThat(outputs.fits())
                .filteredOn(fit -> fit.network().equals(network))
                .last()
                .returns(Feed.hour(hour), Fit::time)
                .returns(readings, Fit::readings));
  }
}
