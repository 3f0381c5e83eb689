package io.driftmap.app.monitor.pipeline.detection;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.coverage.Coverage;
import io.driftmap.app.monitor.incident.Incidents;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.app.monitor.response.change.ChangeList;
import io.driftmap.app.monitor.response.features.Calendar;
import io.driftmap.app.monitor.response.features.Encoder;
import io.driftmap.app.monitor.response.fit.ReadingFilter;
import io.driftmap.app.monitor.response.network.Cadence;
import io.driftmap.app.monitor.response.network.Roster;
import io.driftmap.app.monitor.response.network.RosterState;
import io.driftmap.app.monitor.response.network.Step;
import io.driftmap.app.monitor.response.reference.Reference;
import io.driftmap.app.monitor.response.reference.ReferenceMigration;
import io.driftmap.app.monitor.response.reference.ReferenceState;
import io.driftmap.app.monitor.response.reference.StandardUnits;
import io.driftmap.app.monitor.state.Component;
import io.driftmap.app.monitor.state.CoverageState;
import io.driftmap.app.monitor.state.legacy.Version1;
import io.driftmap.schemas.EventData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One response's windows to its alerts, from its first full window on, with its warm-up. */
public final class Detection {
  /** However short the window, so many steps must have been seen before any alert. */
  private static final int MIN_STEPS = 20;

  /** The roster cuts windows into steps for the detector. */
  record Parts(Roster roster, Detector detector) {}

  public final Config config;
  public final String network;
  public final Encoder encoder;

  /** Null until a window has had a step. */
  private @Nullable Parts parts;

  private Version1.@Nullable Detection inherited;

  /** The intervals with readings since the first full window. */
  private int watched;

  /** The coverage that earlier releases stored here, for the network to take over. */
  public Coverage.@Nullable State formerCoverage;

  public Detection(Config config, String network, Encoder encoder) {
    this.config = config;
    this.network = network;
    this.encoder = encoder;
  }

  /**
   * Carries on from what was stored.
   *
   * @throws IllegalArgumentException if that is damaged, or from a later release
   */
  public static Detection restore(
      Config config, String network, Encoder encoder, Component stored) {
    DetectionState state =
        stored.version() == 1
            ? DetectionMigration.fromVersion2(config, network, encoder, stored)
            : DetectionState.KIND.readSince(DetectionState.SAME_RECORDS_FROM, stored);
    Detection detection = new Detection(config, network, encoder);
    detection.watched = state.watched();
    detection.inherited = state.inherited();
    DetectionState.Learned learned = state.learned();
    if (learned != null) {
      boolean byPlace = stored.version() >= DetectionState.BY_PLACE_FROM;
      Roster roster = learned.roster().restore(config.window(), byPlace);
      Reference reference =
          learned
              .reference()
              .restore(
                  roster.graph(), Calendar.of(config), roster.cadence().stepMs(), config.tuning());
      Detector detector =
          new Detector(
              config, network, encoder, roster, reference, learned.changes(), learned.incidents());
      detector.faults.restore(learned.faults());
      detector.history.restore(learned.history());
      detector.scan.restore(stored.version() == 2 ? learned.scan().fromVersion2() : learned.scan());
      detector.counts = learned.counts();
      if (!byPlace && roster.graph().size() >= Roster.BY_PLACE_FROM) {
        detector.follow(new Roster.Update(roster.renumber(true), Set.of(), List.of()));
      }
      detection.parts = new Parts(roster, detector);
      CoverageState coverage = learned.coverage();
      detection.formerCoverage =
          coverage == null
              ? null
              : new Coverage.State(
                  roster.graph().geometry(),
                  roster.cadence().intervalMs(),
                  roster.cadence().steps(),
                  coverage,
                  Map.of());
    }
    return detection;
  }

  public DetectionState state() {
    return new DetectionState(
        watched, parts == null ? null : learned(parts.roster, parts.detector, null), inherited);
  }

  static DetectionState.Learned learned(
      Roster roster, Detector detector, @Nullable CoverageState coverage) {
    return new DetectionState.Learned(
        RosterState.of(roster),
        ReferenceState.of(detector.reference),
        detector.faults.state(),
        detector.history.state(),
        detector.scan.state(),
        detector.list,
        detector.incidents.state(),
        detector.counts,
        coverage);
  }

  /**
   * Inspects what is new in a window, and gives the events that follow.
   *
   * @param readings those that are not muted, encoded. Some may lack a term
   */
  public List<EventData> close(Window readings, Forecasts forecasts, Probe probe) {
    Parts known = parts;
    int terms = encoder.terms().size();
    // Only a sensor that has been learned with a term can be watched without it.
    Window encoded =
        readings.only(
            row ->
                readings.isComplete(row, terms)
                    || (known != null && known.roster.isRegular(readings.sensor(row))));
    List<EventData> events = new ArrayList<>();
    Version1.Detection old = inherited;
    // An empty window would make the roster forget its sensors during a long mute.
    Roster.Update update = encoded.size() == 0 ? null : advance(encoded);
    if (parts == null || update == null) {
      return events;
    }
    Detector detector = parts.detector;
    for (Step step : update.steps()) {
      probe.next(this, update, step, alerts());
      long startMs = parts.roster.cadence().startMsOf(step.number());
      if (detector.forecast(step)) {
        if (detector.counts.steps() > Roster.STEPS_TO_ESTABLISH) {
          forecasts.add(
              startMs,
              new Expectations(detector.history, detector.list, detector.reference.scaling()));
        }
        probe.forecast(detector, step);
        // What the first release had inspected is not inspected again.
        boolean fresh = old == null || startMs >= old.scoredUntilMs();
        events.addAll(
            detector.inspect(step, fresh && watched >= WarmUp.FIRST_ALERT_STEPS && hasSteps()));
      }
    }
    watched = Math.min(watched + (update.steps().isEmpty() ? 0 : 1), WarmUp.FULL_STEPS + 1);
    return events;
  }

  /** The readings whose sensor was not suspect then, nor is now. Later steps do not change it. */
  public ReadingFilter trust() {
    Map<String, Long> fromMs =
        parts != null
            ? parts.detector.faults.trustedFromMs()
            : Optional.ofNullable(inherited).stream()
                .flatMap(old -> old.stations().stream())
                .collect(
                    Collectors.toMap(Version1.Station::id, one -> one.health().trustedFromMs()));
    return (sensor, timeMs) -> timeMs >= fromMs.getOrDefault(sensor, Long.MIN_VALUE);
  }

  /** Whether large shifts are reported. */
  public boolean alerts() {
    return watched > WarmUp.FIRST_ALERT_STEPS && hasSteps() && !lacksRegulars();
  }

  /** Whether alerts are at full sensitivity. */
  public boolean warm() {
    return watched > WarmUp.FULL_STEPS && alerts();
  }

  /** Whether the wait is over and still no sensor has reported often enough to be scored. */
  public boolean lacksRegulars() {
    return watched > WarmUp.FIRST_ALERT_STEPS && parts != null && !parts.roster.hasRegulars();
  }

  /** The intervals with readings since the first full window. */
  public int stepsWatched() {
    return watched;
  }

  public Optional<Cadence> cadence() {
    return Optional.ofNullable(parts).map(all -> all.roster.cadence());
  }

  public Optional<Detector> detector() {
    return Optional.ofNullable(parts).map(Parts::detector);
  }

  /** Whether it is yet to be rebuilt from format 1. */
  public boolean isInherited() {
    return inherited != null;
  }

  /** The usual time between a sensor's readings, or the hop if that is longer. */
  public long intervalMs() {
    return cadence()
        .map(Cadence::intervalMs)
        .orElse(inherited == null ? config.window().hop().toMillis() : inherited.intervalMs());
  }

  private boolean hasSteps() {
    return parts == null ? inherited != null : parts.detector.counts.steps() >= MIN_STEPS;
  }

  private Roster.@Nullable Update advance(Window encoded) {
    if (parts == null) {
      List<Step> first = start(encoded);
      return parts == null ? null : new Roster.Update(parts.roster.graph(), Set.of(), first);
    }
    Roster.Update update = parts.roster.advance(encoded, encoder.terms().size());
    parts.detector.follow(update);
    return update;
  }

  /** Takes the cadence, the units and the noise's size from a first window. */
  private List<Step> start(Window encoded) {
    Version1.Detection old = inherited;
    Cadence cadence =
        old == null
            ? Cadence.of(encoded, config.window())
            : Cadence.of(config.window(), old.intervalMs(), old.steps());
    Roster roster = new Roster(encoded.geometry(), cadence);
    List<Step> all = roster.advance(encoded, encoder.terms().size()).steps();
    if (all.isEmpty()) {
      return all;
    }
    Reference reference =
        new Reference(
            roster.graph(),
            StandardUnits.of(all, encoder.terms().size() + 1),
            Calendar.of(config),
            cadence.stepMs(),
            config.tuning());
    Detector detector =
        new Detector(
            config, network, encoder, roster, reference, new ChangeList(), Incidents.State.empty());
    parts = new Parts(roster, detector);
    inherited = null;
    if (old == null) {
      reference.prime(all);
      return all;
    }
    // Earlier steps belong to a regime that the old regressions have left.
    List<Step> since =
        all.stream()
            .filter(
                step ->
                    step.timeMs()
                        >= Math.min(old.regimeStartMs(), all.get(all.size() - 1).timeMs()))
            .toList();
    ReferenceMigration.fromVersion1(old, reference, roster.graph(), since);
    old.stations()
        .forEach(
            station -> detector.faults.inherit(station.id(), station.health().trustedFromMs()));
    detector.counts = new Detector.Counts(old.stepsLearned(), 0, Long.MIN_VALUE);
    return since;
  }
}
