package io.driftmap.app.topology.instance;

import io.driftmap.app.concurrent.RepeatLimit;
import io.driftmap.app.config.Values;
import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.monitor.output.Outcome;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CommandApplied;
import io.driftmap.schemas.CommandRefused;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Rejection;
import io.driftmap.schemas.SelectionChanged;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import io.driftmap.schemas.StatusChanged;
import io.driftmap.schemas.ThresholdChanged;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The application's metrics. No label holds a name from the input, so the configuration fixes their
 * number.
 */
public final class Telemetry {
  private static final Logger LOG = LoggerFactory.getLogger(Telemetry.class);
  private static final long[] REFIT_BUCKET_MILLIS = {
    1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 60_000
  };

  /** One task's networks, as its stream thread last saw them. Times are in milliseconds. */
  private record TaskFigures(
      long networks,
      long silent,
      long busy,
      long lone,
      long quarantined,
      long waiting,
      long lagMs,
      long backlogMs) {}

  /** Sums up one task's monitors. */
  public static final class Totals {
    private final long nowMs = System.currentTimeMillis();
    private long networks;
    private long silent;
    private long busy;
    private long lone;
    private long waiting;
    private long lagMs;
    private long backlogMs;

    public void add(Monitor monitor, boolean isBusy) {
      busy += isBusy ? 1 : 0;
      lone += monitor.isLone() ? 1 : 0;
      waiting += monitor.waiting();
      if (monitor.closedMs() != Hops.NONE && !monitor.isSilent()) {
        lagMs = Math.max(lagMs, nowMs - monitor.closedMs());
        backlogMs =
            Math.max(
                backlogMs,
                monitor.isBehind() ? monitor.clock().releasedMs() - monitor.closedMs() : 0);
      }
      silent += monitor.isSilent() ? 1 : 0;
      networks++;
    }
  }

  /** By reason. */
  final RepeatLimit rejectionWarnings = new RepeatLimit(Duration.ofHours(1));

  private final MeterRegistry registry;
  private final AtomicBoolean warnedOfLone = new AtomicBoolean();
  private final Counter records;
  private final Counter tombstones;
  private final Map<Outcome, Counter> readings = new EnumMap<>(Outcome.class);
  private final Timer refits;
  private final DistributionSummary iterations;
  private final Counter strays;
  private final Counter lost;
  private final Counter replacedTopics;
  private final Map<Object, TaskFigures> tasks = new ConcurrentHashMap<>();

  public Telemetry(MeterRegistry registry) {
    this.registry = registry;
    records =
        Counter.builder("driftmap.records")
            .description("Records read from the input")
            .register(registry);
    tombstones =
        Counter.builder("driftmap.tombstones")
            .description("Records of the input with no value, which are passed over")
            .register(registry);
    refits =
        Timer.builder("driftmap.refit")
            .description("Time to refit and examine one hop of one network")
            .serviceLevelObjectives(
                LongStream.of(REFIT_BUCKET_MILLIS)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
    iterations =
        DistributionSummary.builder("driftmap.fit.iterations")
            .description("Solver iterations of one fit")
            .register(registry);
    strays = counter("records.quarantined", "Stray records in the repartition topic");
    lost = counter("input.lost", "Offsets of the input that were deleted before they were read");
    replacedTopics =
        counter(
            "topics.replaced",
            "Times that the input or the state's topics were found deleted and created again");
    // Every series exists from the start, so that a rule sees its first increase.
    for (Outcome outcome : Outcome.values()) {
      readings.put(
          outcome,
          counter("readings", "Readings by what became of them", "outcome", outcome.label()));
    }
    List.of(Rejection.Reason.values()).forEach(this::rejections);
    List.of(
            CoefficientChanged.TYPE,
            SelectionChanged.TYPE,
            StatusChanged.TYPE,
            SensorChanged.TYPE,
            SpreadChanged.TYPE,
            CoverageChanged.TYPE,
            ThresholdChanged.TYPE,
            IncidentChanged.TYPE,
            CommandApplied.TYPE,
            CommandRefused.TYPE)
        .forEach(this::events);
    List.of(StatusChanged.State.values()).forEach(this::statuses);
    List.of(IncidentChanged.State.values()).forEach(this::incidents);
    List.of(true, false).forEach(this::fits);
    List.of(Values.Cause.values()).forEach(this::omissions);
    gauge("networks", "Networks on this instance", () -> each(TaskFigures::networks).sum());
    gauge(
        "networks.silent",
        "Networks that have fallen silent",
        () -> each(TaskFigures::silent).sum());
    gauge(
        "networks.quarantined",
        "Networks that an error has stopped",
        () -> each(TaskFigures::quarantined).sum());
    gauge(
        "readings.waiting",
        "Readings that wait far ahead of their network's clock, or for it to go back",
        () -> each(TaskFigures::waiting).sum());
    gauge(
        "networks.busy",
        "Networks with a hop held back or being fitted",
        () -> each(TaskFigures::busy).sum());
    gauge(
        "clock.lag.seconds",
        "Age of the last closed hop of the slowest network that is not silent",
        () -> seconds(TaskFigures::lagMs));
    gauge(
        "backlog.seconds",
        "The most event time that is due but not yet fitted, in any network",
        () -> seconds(TaskFigures::backlogMs));
  }

  public void received(int count) {
    records.increment(count);
  }

  public void tombstone() {
    tombstones.increment();
  }

  void counted(Outcome outcome, int count) {
    Objects.requireNonNull(readings.get(outcome)).increment(count);
  }

  void rejected(Rejection.Reason reason) {
    counted(Outcome.REJECTED, 1);
    rejections(reason).increment();
  }

  void omitted(Values.Cause cause) {
    omissions(cause).increment();
  }

  void raised(Event event) {
    events(event.type()).increment();
    for (String response : event.responses()) {
      Counter.builder("driftmap.response.events")
          .description("Events that name a response")
          .tag("response", response)
          .tag("type", event.type())
          .register(registry)
          .increment();
    }
    if (event.data() instanceof StatusChanged status) {
      statuses(status.state()).increment();
    } else if (event.data() instanceof IncidentChanged incident) {
      incidents(incident.state()).increment();
    }
  }

  public void refitted(HopReport report, long nanos) {
    refits.record(nanos, TimeUnit.NANOSECONDS);
    for (Fit fit : report.fits()) {
      iterations.record(fit.iterations());
      fits(fit.converged()).increment();
    }
  }

  public void update(Object task, Totals totals, int quarantined) {
    tasks.put(
        task,
        new TaskFigures(
            totals.networks + quarantined,
            totals.silent,
            totals.busy,
            totals.lone,
            quarantined,
            totals.waiting,
            totals.lagMs,
            totals.backlogMs));
    Notices.loneSensors(each(TaskFigures::lone).sum(), each(TaskFigures::networks).sum())
        .filter(advice -> !warnedOfLone.getAndSet(true))
        .ifPresent(LOG::warn);
  }

  public void strayRecord() {
    strays.increment();
  }

  public void lost(long offsets) {
    lost.increment((double) offsets);
  }

  public void replacedTopic() {
    replacedTopics.increment();
  }

  public void withdraw(Object task) {
    tasks.remove(task);
  }

  private Counter rejections(Rejection.Reason reason) {
    return counter("rejected", "Records sent to the rejected topic", "reason", reason.label());
  }

  private Counter omissions(Values.Cause cause) {
    return counter("values.omitted", "Values left out of their readings", "cause", cause.label());
  }

  private Counter events(String type) {
    return counter("events", "Events raised", "type", type);
  }

  private Counter statuses(StatusChanged.State state) {
    return counter("status.changes", "Status events, by the state entered", "state", state.label());
  }

  private Counter incidents(IncidentChanged.State state) {
    return counter("incidents", "Incident events, by the state entered", "state", state.label());
  }

  private Counter fits(boolean converged) {
    return counter("fits", "Fits made", "converged", Boolean.toString(converged));
  }

  private Counter counter(String name, String description, String label, String value) {
    return Counter.builder("driftmap." + name)
        .description(description)
        .tag(label, value)
        .register(registry);
  }

  private Counter counter(String name, String description) {
    return Counter.builder("driftmap." + name).description(description).register(registry);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder("driftmap." + name, value).description(description).register(registry);
  }

  private LongStream each(ToLongFunction<TaskFigures> figure) {
    return tasks.values().stream().mapToLong(figure);
  }

  private double seconds(ToLongFunction<TaskFigures> millis) {
    return (double) each(millis).max().orElse(0) / 1000;
  }
}
