package io.driftmap.app.monitor.incident;

import io.driftmap.app.config.Alerts;
import io.driftmap.app.monitor.baseline.Adjustments;
import io.driftmap.app.monitor.baseline.Baseline;
import io.driftmap.app.monitor.baseline.Cadence;
import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.SensorGraph;
import io.driftmap.app.monitor.detect.Detector;
import io.driftmap.app.monitor.detect.Finding;
import io.driftmap.app.monitor.detect.Finding.Fault;
import io.driftmap.app.monitor.detect.Finding.Outliers;
import io.driftmap.app.monitor.detect.Finding.Shift;
import io.driftmap.app.monitor.detect.Finding.Spread;
import io.driftmap.app.monitor.detect.Variances;
import io.driftmap.app.monitor.incident.Change.Kind;
import io.driftmap.app.monitor.incident.IncidentComponent.Relation;
import io.driftmap.app.monitor.incident.IncidentComponent.Report;
import io.driftmap.app.monitor.incident.IncidentList.Match;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged.State;
import java.util.ArrayList;
import java.util.List;

/**
 * Acts on findings. A change is reported unless it continues one that was, and belongs to an
 * incident until it is over or accepted. A faulty sensor is left out until it recovers.
 */
public final class Incidents {
  /** An incident is updated at most once in this many intervals. */
  private static final int UPDATE_INTERVALS = 6;

  /** One that keeps moving is accepted all the same after this many times {@code acceptAfter}. */
  private static final int MOST_EXTENSIONS = 4;

  final IncidentList incidents;
  final Plumes plumes = new Plumes();

  private final Changes changes;
  private final Baseline baseline;
  private final History history;
  private final Cadence cadence;
  private final Tracker tracker;
  private final Events events;
  private final long acceptAfterMs;

  /** The present step's end, and its events. */
  private long nowMs;

  private List<EventData> news = new ArrayList<>();

  public Incidents(Baseline baseline, Events events, Alerts alerts) {
    this.baseline = baseline;
    this.history = baseline.history();
    this.cadence = baseline.cadence();
    this.tracker = new Tracker(baseline);
    this.events = events;
    this.acceptAfterMs = alerts.acceptAfterMs(cadence.intervalMs());
    this.incidents =
        new IncidentList(history, cadence.intervalMs(), alerts.minEffect(), acceptAfterMs);
    this.changes = new Changes(history, cadence);
  }

  /** Has each detector inspect the history's latest step, and gives the events that follow. */
  public List<EventData> step(List<Detector> detectors, boolean alerting) {
    nowMs = cadence.startMsOf(history.latest().residuals().step() + 1);
    news = new ArrayList<>();
    follow();
    for (Detector detector : detectors) {
      detector.inspect(history, alerting).forEach(this::handle);
    }
    incidents.open().forEach(this::review);
    baseline.interventions().pause(plumes.pause(incidents.openComponents(), history, nowMs));
    incidents.forget(nowMs);
    return news;
  }

  private void follow() {
    List<IncidentComponent> over = tracker.follow(incidents.openComponents());
    for (Incident incident : incidents.open()) {
      for (IncidentComponent component : List.copyOf(incident.components)) {
        if (over.contains(component) || (isDue(incident) && hasFaded(component))) {
          end(incident, component);
        }
      }
    }
  }

  private void end(Incident incident, IncidentComponent component) {
    List<Integer> sensors = component.numbers(history.graph());
    long sinceMs = changes.hopStartMs(component.recovery.sinceMs);
    double expected = tracker.expected(sensors);
    if (component.recovery.confirmed()) {
      news.add(events.undone(incident.id, component, sensors, expected, sinceMs, history));
    }
    if (incident.components.size() == 1) {
      news.add(events.of(incident, State.ENDED, sensors, expected, sinceMs, history));
      incidents.all.remove(incident);
    }
    incident.components.remove(component);
    tracker.close(component, incidents.openComponents(), false);
  }

  private void review(Incident incident) {
    if (incident.mostSensors == 0) {
      announce(incident, State.OPENED);
    } else if (isDue(incident)) {
      accept(incident);
    } else if (nowMs - incident.announcedMs >= UPDATE_INTERVALS * cadence.intervalMs()
        && !incident.lead().recovery.likely()
        && incident.hasMoved()) {
      announce(incident, State.UPDATED);
    }
  }

  private boolean isDue(Incident incident) {
    return nowMs - incident.movedMs() >= acceptAfterMs
        || (nowMs - incident.openedMs) / MOST_EXTENSIONS >= acceptAfterMs;
  }

  /** What is left at that time may be too little to accept, though its end is not yet certain. */
  private static boolean hasFaded(IncidentComponent component) {
    return component.recovery.steps > 0
        && component.sign() * component.effect < Tracker.reference(component) / 2;
  }

  private void accept(Incident incident) {
    announce(incident, State.ACCEPTED);
    incident.accepted = true;
    for (IncidentComponent component : incident.components) {
      tracker.close(component, incidents.openComponents(), true);
      component.latestMs = nowMs;
      component.touched.clear();
    }
  }

  private void announce(Incident incident, State state) {
    List<Integer> sensors =
        incident.components.stream()
            .flatMap(one -> tracker.present(one).stream())
            .distinct()
            .sorted()
            .toList();
    double expected = tracker.expected(incident.lead().numbers(history.graph()));
    news.add(events.of(incident, state, sensors, expected, incident.onsetMs, history));
    incident.announced(nowMs);
  }

  private void handle(Finding finding) {
    if (finding instanceof Outliers outliers) {
      baseline.interventions().discount(outliers.sensors());
    } else if (finding instanceof Fault fault) {
      switch (fault.kind()) {
        case STUCK, FLAT, SPIKING, DRIFTING -> {
          tracker.release(fault.sensor());
          baseline.interventions().hold(fault.sensor());
        }
        case RECOVERED -> baseline.interventions().resume(fault.sensor(), nowMs, false);
        case ACCEPTED -> baseline.interventions().resume(fault.sensor(), nowMs, true);
      }
      news.add(events.of(fault, history));
    } else if (finding instanceof Shift shift) {
      double effect = shift.size() / history.unitEffect(shift.term());
      Kind kind = shift.tail() ? Kind.TAIL : Kind.SHIFT;
      handle(
          finding,
          shift.members(),
          changes.of(
              kind, shift.term(), effect, shift.members(), shift.onsetStep(), shift.gradual()),
          new Report(shift.quantile(), shift.quantiles(), shift.before(), shift.variances()));
    } else if (finding instanceof Spread spread) {
      handle(
          finding,
          spread.members(),
          changes.of(
              Kind.SPREAD,
              0,
              StrictMath.log(spread.ratio()),
              spread.members(),
              spread.onsetStep(),
              false),
          new Report(
              0.5,
              List.of(),
              spread.before(),
              new Variances(spread.variance(), spread.variance())));
    }
  }

  private void handle(Finding finding, boolean[] members, Change change, Report report) {
    SensorGraph graph = history.graph();
    if (change.sensors().isEmpty()) {
      return;
    }
    for (Incident incident : incidents.all) {
      for (IncidentComponent component : incident.components) {
        if (incident.accepted && component.isUndoneBy(change, graph)) {
          news.add(events.of(incident.id, finding, change, history));
          apply(finding, change, component, false);
          incident.components.remove(component);
          return;
        }
      }
    }
    Match match = incidents.match(change, nowMs).orElseGet(() -> begin(change, report));
    if (match.relation() == Relation.ECHO) {
      IncidentComponent cause = match.component();
      if (finding instanceof Spread
          && cause.kind == Kind.SHIFT
          && (change.effect() < 0 ? cause.peak >= Adjustments.LARGE : cause.term > 0)) {
        // The noise is as found: for good if the shift's first readings had inflated it.
        apply(finding, change, cause, change.effect() > 0 && !match.incident().accepted);
      }
      baseline.interventions().discount(members);
      return;
    }
    IncidentComponent component = match.component();
    component.extend(change, graph, nowMs);
    if (match.relation() != Relation.CONTINUES) {
      news.add(events.of(match.incident().id, finding, change, history));
      component.reportedEffect +=
          match.relation() == Relation.REVISES && change.effect() * component.sign() > 0
              ? component.unreportedEffect
              : 0;
      component.unreportedEffect = 0;
    }
    if (match.incident().accepted
        || match.relation() == Relation.REVISES
        || component.kind != Kind.SHIFT
        || component.peak >= Adjustments.LARGE) {
      component.recovery.confirm();
    }
    apply(finding, change, component, !match.incident().accepted);
  }

  /** A new component. It leaves no way to tell the end of an incident that it covers. */
  private Match begin(Change change, Report report) {
    SensorGraph graph = history.graph();
    incidents.open().stream()
        .filter(
            one ->
                one.mostSensors > 0
                    && one.components.stream().allMatch(part -> part.isCoveredBy(change, graph)))
        .forEach(this::accept);

    return incidents.add(change, report, nowMs);
  }

  private void apply(Finding finding, Change change, IncidentComponent component, boolean open) {
    if (finding instanceof Spread spread) {
      tracker.apply(spread.members(), spread.ratio(), component, open);
    } else if (finding instanceof Shift shift && shift.tail()) {
      // Half of the readings are stretched.
      double stretch = shift.term() == 0 ? Tracker.stretch(change.effect(), shift.quantile()) : 1;
      tracker.apply(shift.members(), Math.sqrt(stretch), component, open);
    } else if (finding instanceof Shift shift) {
      tracker.apply(shift, component, open);
    }
  }
}
