package io.driftmap.app.topology;

import io.driftmap.app.concurrent.Daemons;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.KafkaSettings;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.payload.PayloadReader;
import io.driftmap.app.topology.input.InputEnds;
import io.driftmap.app.topology.input.InputPositions;
import io.driftmap.app.topology.input.InputProgress;
import io.driftmap.app.topology.instance.HeapBudget;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Telemetry;
import io.driftmap.app.topology.topics.Topics;
import io.driftmap.app.topology.transaction.Transactions;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of a monitor. Instances with the same name share its networks. */
public final class MonitorApp implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MonitorApp.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

  private final Cluster cluster;
  private final ExecutorService refits;
  private final ScheduledExecutorService probes =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("probe"));
  private final PayloadReader payloads;
  private final InputEnds ends;
  private final Transactions transactions;
  private final HeapBudget heap;
  private final InputProgress progress;
  private final boolean takesCommands;
  private final KafkaStreams streams;
  private final KafkaStreamsMetrics kafkaMetrics;
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final CompletableFuture<Void> failed = new CompletableFuture<>();

  /**
   * How an instance is run.
   *
   * @param rebuild whether to accept settings that the stored state cannot follow
   * @param token what listing, resetting and forgetting networks take, unless it is empty
   */
  public record Options(boolean rebuild, String token) {
    public static final Options DEFAULT = new Options(false, "");

    @Override
    public String toString() {
      return "Options[rebuild=" + rebuild + "]";
    }
  }

  private MonitorApp(
      Cluster cluster,
      Path stateDirectory,
      MeterRegistry metrics,
      ExecutorService refits,
      long heapBytes,
      Options options) {
    heap = new HeapBudget(heapBytes);
    this.cluster = cluster;
    this.refits = refits;
    transactions = new Transactions(metrics);
    progress = new InputProgress(metrics);
    Settings settings = Settings.of(cluster.config());
    payloads = new PayloadReader(cluster.config());
    Topics topics = Topics.prepare(cluster, settings, options.rebuild());
    // State left from another cluster, or from before a reset, must never be taken for this one's.
    Path state = stateDirectory.resolve(topics.stateId());
    Properties properties = StreamsProperties.of(cluster, cluster.config().name(), state);
    String input = topics.binding().input();
    ends =
        new InputEnds(
            cluster.admin(),
            input,
            String.valueOf(topics.binding().topicIds().get(input)),
            topics.inputPartitions());
    InstanceScope instance =
        new InstanceScope(
            settings.boundTo(topics.binding().storedUnder()).orElseThrow(),
            payloads,
            topics.tasks(),
            ends,
            refits,
            heap,
            progress,
            new Telemetry(metrics),
            topics.binding(),
            options.token(),
            topics.commandsId());
    takesCommands = topics.commandsId().isPresent();
    streams = cluster.create(() -> open(instance, properties, stateDirectory));
    kafkaMetrics = new KafkaStreamsMetrics(streams);
  }

  /** Creates the missing topics and starts. The state directory is a cache, and may be lost. */
  public static MonitorApp start(Cluster cluster, Path stateDirectory, MeterRegistry metrics) {
    return start(cluster, stateDirectory, metrics, Options.DEFAULT);
  }

  /** As {@link #start(Cluster, Path, MeterRegistry)}, with options. */
  public static MonitorApp start(
      Cluster cluster, Path stateDirectory, MeterRegistry metrics, Options options) {
    // At least two, so that one slow network never has them all.
    int threads = Math.max(2, Runtime.getRuntime().availableProcessors());
    return start(
        cluster,
        stateDirectory,
        metrics,
        Executors.newFixedThreadPool(threads, Daemons.named("refit")),
        Runtime.getRuntime().maxMemory(),
        options);
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // The probe throws nothing, and ends with its executor.
  static MonitorApp start(
      Cluster cluster,
      Path stateDirectory,
      MeterRegistry metrics,
      ExecutorService refits,
      long heapBytes,
      Options options) {
    MonitorApp app = new MonitorApp(cluster, stateDirectory, metrics, refits, heapBytes, options);
    app.streams.setUncaughtExceptionHandler(app::handle);
    app.streams.setStateListener((state, before) -> app.enter(state));
    try {
      app.streams.start();
    } catch (StreamsException e) {
      app.close();
      throw cluster.explain(e);
    }
    Gauge.builder("driftmap.ready", () -> app.isReady() ? 1 : 0)
        .description("1 if the instance is ready")
        .register(metrics);
    Gauge.builder("driftmap.schemas.awaited", app.payloads::awaitedSchemas)
        .description("Schemas that the input waits for from the registry")
        .register(metrics);
    app.probes.scheduleWithFixedDelay(app::probe, 1, 5, TimeUnit.SECONDS);
    // Kafka registers most of its metrics when tasks are assigned, and the binder looks once a
    // minute.
    app.started.thenRunAsync(() -> app.kafkaMetrics.bindTo(metrics), app.probes);
    return app;
  }

  /** Completes when the instance first has its share of the work, or fails with it. */
  public CompletableFuture<Void> started() {
    return started.copy();
  }

  /** Completes, always exceptionally, if the instance stops without having been closed. */
  public CompletableFuture<Void> failed() {
    return failed.copy();
  }

  /** False if it has to do without the commands topic. */
  public boolean takesCommands() {
    return takesCommands;
  }

  /** Whether it is working or may yet recover. */
  public boolean isLive() {
    return !failed.isDone();
  }

  /**
   * Whether it has restored its state, has its share of the work, reaches the broker, reads its
   * input, and commits.
   */
  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING
        && !transactions.areFailing()
        && !progress.isStalled()
        && ends.probe();
  }

  /** Commits, and leaves the group so that another instance takes over at once. */
  @Override
  public void close() {
    probes.shutdownNow();
    kafkaMetrics.close();
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    refits.shutdownNow();
    payloads.close();
  }

  private KafkaStreams open(InstanceScope instance, Properties properties, Path stateDirectory) {
    try {
      String input = instance.settings().config().kafka().topics().observations();
      return new KafkaStreams(
          new MonitorTopology(instance).topology(),
          properties,
          new InputPositions(input, instance.payloads(), transactions));
    } catch (StreamsException e) {
      if (String.valueOf(e.getMessage()).contains("state directory")
          || String.valueOf(e.getMessage()).contains("initialize state")) {
        throw new InputException(
            "cannot use "
                + stateDirectory
                + ": it is not writable, or another instance has it; give another --data-dir",
            e);
      }
      throw e;
    }
  }

  private void probe() {
    ends.probe();
    // A wait for a schema has a warning of its own.
    ends.latest()
        .ifPresent(
            known -> progress.check(known, payloads.awaitedSchemas() > 0, System.nanoTime()));
    if (ends.isGone()) {
      fail(inputGone());
    }
  }

  /** Going on could pass over a new topic's first records, by the old one's offsets. */
  private RuntimeException inputGone() {
    return new IllegalStateException(
        "the input topic %s was deleted while the monitor read it; start the monitor again, which reads a new topic of that name from its start, and keeps what the networks have learned"
            .formatted(cluster.config().kafka().topics().observations()));
  }

  private void enter(KafkaStreams.State state) {
    LOG.debug("Kafka Streams is {}", state);
    if (state == KafkaStreams.State.RUNNING) {
      started.complete(null);
    } else if (state == KafkaStreams.State.ERROR) {
      fail(new IllegalStateException("Kafka Streams stopped; run with --verbose to see why"));
    }
  }

  /** An outage is waited out. Anything else would only happen again, so it ends the instance. */
  private StreamThreadExceptionResponse handle(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof MissingSourceTopicException) {
        KafkaSettings.Topics topics = cluster.config().kafka().topics();
        fail(
            takesCommands && cluster.describe(topics.commands()).isEmpty()
                ? new IllegalStateException(
                    "the topic "
                        + topics.commands()
                        + " was deleted; start the monitor again, which creates it")
                : inputGone());
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      } else if (cause instanceof OutOfMemoryError) {
        fail(new IllegalStateException(heap.exhausted(), cause));
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      } else if (cause instanceof RetriableException || cause instanceof InvalidTxnStateException) {
        // The second answers a commit whose transaction timed out while the broker was away.
        LOG.warn("Going back to the last commit: {}", cluster.explain(cause).getMessage());
        return StreamThreadExceptionResponse.REPLACE_THREAD;
      }
    }
    fail(cluster.explain(failure));
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void fail(RuntimeException failure) {
    failed.completeExceptionally(failure);
    started.completeExceptionally(failure);
  }
}
