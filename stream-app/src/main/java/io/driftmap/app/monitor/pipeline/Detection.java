package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Mutes;
import io.driftmap.app.monitor.baseline.Baseline;
import io.driftmap.app.monitor.baseline.BaselineMigration;
import io.driftmap.app.monitor.baseline.Cadence;
import io.driftmap.app.monitor.baseline.Cells;
import io.driftmap.app.monitor.coverage.Coverage;
import io.driftmap.app.monitor.detect.Detectors;
import io.driftmap.app.monitor.detect.DetectorsMapper;
import io.driftmap.app.monitor.detect.Sensitivity;
import io.driftmap.app.monitor.features.Calendar;
import io.driftmap.app.monitor.features.Encoder;
import io.driftmap.app.monitor.fit.ReadingFilter;
import io.driftmap.app.monitor.incident.Events;
import io.driftmap.app.monitor.incident.IncidentMapper;
import io.driftmap.app.monitor.incident.Incidents;
import io.driftmap.app.monitor.state.Version1;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.SensorChanged;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The baseline, the detectors and the incidents of one network, from its first full window on. */
final class Detection {
  /** However short the window, residuals must have been seen at this many steps. */
  static final int LEAST_SCORED_STEPS = 12;

  /** The three stages, of which each reads the one before, and coverage beside them. */
  record Parts(Baseline baseline, Detectors detectors, Incidents incidents, Coverage coverage) {}

  /** Null only while a migrated state waits for the window that it is rebuilt with. */
  @Nullable Parts parts;

  Version1.@Nullable Detection inherited;

  /** The intervals with readings since the first full window, and the steps with residuals. */
  int watchedIntervals;

  int scoredSteps;

  private final Config config;
  private final Encoder encoder;
  private final long hopMs;
  private Map<String, Long> inheritedTrust = Map.of();

  Detection(Config config, Encoder encoder) {
    this.config = config;
    this.encoder = encoder;
    this.hopMs = config.window().hop().toMillis();
  }

  /** Starts at the first full window, which is then closed. */
  static Detection start(Config config, Encoder encoder, Window encoded) {
    Detection detection = new Detection(config, encoder);
    detection.build(
        Baseline.start(
            encoded,
            encoder.terms().size(),
            detection.hopMs,
            Calendar.of(config),
            encoder.response().forward(0)));
    return detection;
  }

  /** Gives a baseline new detectors and incidents. */
  Parts build(Baseline baseline) {
    return build(
        baseline,
        new Coverage(baseline.history().graph().geometry(), baseline.cadence(), config.alerts()));
  }

  Parts build(Baseline baseline, Coverage coverage) {
    Cadence cadence = baseline.cadence();
    Sensitivity sensitivity =
        new Sensitivity(
            config.model().quantiles(),
            (double) config.alerts().falseAlarmEvery() * hopMs / cadence.stepMs(),
            config.alerts().minEffect(),
            cadence.stepMs());
    Events events = new Events(config.model().response(), encoder, config.labels());
    parts =
        new Parts(
            baseline,
            new Detectors(sensitivity, encoder.terms().size() + 1),
            new Incidents(baseline, events, config.alerts()),
            coverage);
    return parts;
  }

  void inherit(Version1.Detection old) {
    inherited = old;
    inheritedTrust =
        old.stations().stream()
            .collect(Collectors.toMap(Version1.Station::id, s -> s.health().trustedFromMs()));
  }

  /**
   * Scores and learns what is new in a window, and gives the events that follow.
   *
   * @param raw every reading, as it came
   * @param encoded those that are not muted
   */
  List<EventData> close(Window raw, Window encoded, Mutes mutes, Forecasts forecasts) {
    List<EventData> events = new ArrayList<>();
    if (parts == null && encoded.size() == 0) {
      return events;
    }
    // What the first release had inspected is not inspected again.
    long fromMs = inherited == null ? Long.MIN_VALUE : inherited.scoredUntilMs();
    boolean upgraded = parts == null;
    Parts all = parts == null ? migrate(Objects.requireNonNull(inherited), encoded) : parts;
    Runnable afterStep =
        () -> {
          forecasts.add(all.baseline);
          inspect(all, fromMs, events);
        };
    // An empty window would make the baseline forget its sensors during a long mute.
    if (encoded.size() > 0 && all.baseline.advance(encoded, afterStep)) {
      watchedIntervals = Math.min(watchedIntervals + 1, WarmUp.FULL_STEPS + 1);
    }
    // A cell that disagrees with its neighbours is held out, but is no sensor that can be mended.
    events.removeIf(event -> event instanceof SensorChanged fault && Cells.isCell(fault.sensor()));
    events.addAll(all.coverage.close(raw, mutes));
    if (upgraded) {
      all.coverage.forgetSilent();
    }
    return events;
  }

  /** The readings whose sensor was not suspect then, nor is now. Later steps do not change it. */
  ReadingFilter trust() {
    Map<String, Long> fromMs = parts == null ? inheritedTrust : parts.baseline.trustedFromMs();
    return (sensor, timeMs) -> timeMs >= fromMs.getOrDefault(sensor, Long.MIN_VALUE);
  }

  /** Whether large shifts are reported. */
  boolean alerts() {
    return watchedIntervals > WarmUp.FIRST_ALERT_STEPS && scoredSteps >= LEAST_SCORED_STEPS;
  }

  /** Whether alerts are at full sensitivity. */
  boolean warm() {
    return watchedIntervals > WarmUp.FULL_STEPS && alerts();
  }

  /** Whether the wait is over and still no sensor has reported often enough to be scored. */
  boolean lacksRegulars() {
    return watchedIntervals > WarmUp.FIRST_ALERT_STEPS && scoredSteps == 0;
  }

  /** The intervals with readings since the first full window. */
  int stepsWatched() {
    return watchedIntervals;
  }

  Optional<Coverage> coverage() {
    return Optional.ofNullable(parts).map(Parts::coverage);
  }

  Optional<Cadence> cadence() {
    return Optional.ofNullable(parts).map(all -> all.baseline.cadence());
  }

  /** The usual time between a sensor's readings, or the hop if that is longer. */
  long intervalMs() {
    return parts == null
        ? Objects.requireNonNull(inherited).intervalMs()
        : parts.baseline.cadence().intervalMs();
  }

  private void inspect(Parts all, long fromMs, List<EventData> events) {
    Baseline baseline = all.baseline;
    scoredSteps = Math.min(scoredSteps + 1, LEAST_SCORED_STEPS);
    boolean alerting =
        watchedIntervals >= WarmUp.FIRST_ALERT_STEPS
            && scoredSteps >= LEAST_SCORED_STEPS
            && baseline.cadence().startMsOf(baseline.history().latest().residuals().step())
                >= fromMs;
    events.addAll(all.incidents.step(all.detectors.inOrder(), alerting));
  }

  private Parts migrate(Version1.Detection old, Window encoded) {
    Parts all =
        build(
            BaselineMigration.start(
                old, encoded, encoder.terms().size(), hopMs, Calendar.of(config)));
    DetectorsMapper.migrate(all.detectors, old, all.baseline.history().scaling());
    IncidentMapper.migrate(all.incidents, old);
    inherited = null;
    inheritedTrust = Map.of();
    return all;
  }
}
