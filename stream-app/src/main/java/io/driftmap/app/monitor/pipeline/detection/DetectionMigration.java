package io.driftmap.app.monitor.pipeline.detection;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.incident.Incidents;
import io.driftmap.app.monitor.response.change.ChangeList;
import io.driftmap.app.monitor.response.change.ChangeMigration;
import io.driftmap.app.monitor.response.features.Calendar;
import io.driftmap.app.monitor.response.features.Encoder;
import io.driftmap.app.monitor.response.network.Cadence;
import io.driftmap.app.monitor.response.network.Roster;
import io.driftmap.app.monitor.response.network.RosterState;
import io.driftmap.app.monitor.response.reference.Reference;
import io.driftmap.app.monitor.response.reference.ReferenceMigration;
import io.driftmap.app.monitor.state.Component;
import io.driftmap.app.monitor.state.StateCodec;
import io.driftmap.app.monitor.state.legacy.Version2;

/**
 * Reads the first version of format 2's detection. Its regressions, its suspect sensors and its
 * incidents carry over, and the scan is calibrated on the residuals that it kept.
 */
final class DetectionMigration {
  private DetectionMigration() {}

  static DetectionState fromVersion2(
      Config config, String network, Encoder encoder, Component stored) {
    Version2 state = StateCodec.decodePart(stored.body().open(), Version2.class);
    Version2.Learned learned = state.learned();
    if (learned == null) {
      return new DetectionState(state.watched(), null, state.inherited());
    }
    Version2.Baseline old = learned.baseline();
    Roster roster =
        new RosterState(
                old.geometry(),
                old.intervalMs(),
                old.stepsInInterval(),
                old.learnedUntilMs(),
                old.activeFromMs(),
                old.sensors().stream()
                    .map(
                        one ->
                            new RosterState.Station(
                                one.id(),
                                one.x(),
                                one.y(),
                                one.sinceMs(),
                                one.lastSeenMs(),
                                one.steps()))
                    .toList(),
                learned.cells())
            .restore(config.window(), false);
    Cadence cadence = roster.cadence();
    Reference reference =
        ReferenceMigration.fromVersion2(
            old, roster.graph(), Calendar.of(config), cadence.stepMs(), config.tuning());
    Detector detector =
        new Detector(
            config, network, encoder, roster, reference, new ChangeList(), Incidents.State.empty());
    old.sensors().forEach(sensor -> detector.faults.inherit(sensor.id(), sensor.trustedFromMs()));
    for (Version2.Step step : old.history()) {
      detector.history.add(ReferenceMigration.residuals(step, old, cadence));
      detector.changes.step(false, alarm -> false);
    }
    detector.counts = new Detector.Counts(old.steps(), 0, detector.history.latestStep());
    for (Version2.Incident incident : learned.incidents().all()) {
      // Format 1's shifts had no id that anyone was told, and no figures.
      if (!old.history().isEmpty()
          && incident.components().stream()
              .anyMatch(part -> !part.report().quantiles().isEmpty())) {
        detector.incidents.inherit(
            incident.id(),
            incident.onsetMs(),
            incident.spread(),
            incident.accepted(),
            incident.components().stream()
                .map(
                    part ->
                        ChangeMigration.of(incident, part, old, cadence, reference, detector.list))
                .toList());
      }
    }
    return new DetectionState(
        state.watched(), Detection.learned(roster, detector, learned.coverage()), null);
  }
}
