package io.driftmap.app.score;

import io.driftmap.app.config.EventFilter;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.Severity;
import io.driftmap.solver.field.FieldModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an operator hears of as one thing: an incident, or one spell of a suspect sensor.
 *
 * @param id the incident's, or else that of the first event
 * @param events all of its events, in order
 */
public record Alert(String id, List<Event> events) {

  /** The alerts among some events, in order of their first. */
  public static List<Alert> among(List<Event> events) {
    List<Alert> alerts = new ArrayList<>();
    Map<List<String>, Alert> known = new HashMap<>();
    for (Event event : events.stream().sorted(Comparator.comparing(Event::time)).toList()) {
      String id = event.id();
      List<String> key;
      boolean recovery = false;
      if (event.data() instanceof Located part) {
        id = Objects.requireNonNullElse(part.incident(), id);
        key = List.of(event.subject(), "incident", id);
      } else if (event.data() instanceof SensorChanged sensor) {
        key = List.of(event.subject(), "sensor", sensor.sensor());
        recovery = sensor.state() == SensorChanged.State.NORMAL;
      } else {
        continue;
      }
      Alert alert = recovery ? known.remove(key) : known.get(key);
      if (alert == null && !recovery) {
        alert = new Alert(id, new ArrayList<>());
        known.put(key, alert);
        alerts.add(alert);
      }
      if (alert != null) {
        alert.events.add(event);
      }
    }
    return alerts;
  }

  public Event first() {
    return events.get(0);
  }

  /** Whether it is an incident, and not a suspect sensor. */
  public boolean isIncident() {
    return first().data() instanceof Located;
  }

  /** The middle word of its first event's type, such as {@code spread}. */
  public String kind() {
    return first().data() instanceof IncidentChanged change
        ? change.kind().label()
        : EventFilter.kind(first().type());
  }

  /** The most sensors that it covered. */
  public int sensorCount() {
    return events.stream()
        .mapToInt(event -> event.data() instanceof Located part ? part.sensorCount() : 1)
        .max()
        .orElseThrow();
  }

  /** The highest among its events. */
  public Severity severity() {
    return events.stream()
        .map(
            event ->
                event.data() instanceof io.driftmap.schemas.Alert alert
                    ? alert.severity()
                    : Severity.NOTICE)
        .reduce(Severity.NOTICE, Severity::max);
  }

  /** The event that closed it, if one has. */
  public Optional<Event> closing() {
    Event last = events.get(events.size() - 1);
    return events.stream()
        .filter(event -> event.data() instanceof IncidentChanged && closes(event))
        .findFirst()
        .or(() -> Optional.of(last).filter(Alert::closes));
  }

  /** One of {@code open}, {@code ended}, {@code accepted} and {@code dismissed}. */
  public String state() {
    return closing().map(Alert::outcome).orElse("open");
  }

  /** 1 if the event reports that the level rose, -1 that it fell, and otherwise 0. */
  static int levelDirection(Event event) {
    if (event.data() instanceof CoefficientChanged shift && isLevel(shift.term())) {
      return (int) Math.signum(shift.after() - shift.before());
    }
    return event.data() instanceof IncidentChanged change
            && isLevel(change.term())
            && !closes(event)
        ? (int) Math.signum(change.size())
        : 0;
  }

  static boolean closes(Event event) {
    if (event.data() instanceof IncidentChanged change) {
      return change.state().closes();
    }
    return event.data() instanceof CoverageChanged coverage
        ? coverage.state() == CoverageChanged.State.RESTORED
        : event.data() instanceof SensorChanged sensor
            && sensor.state() == SensorChanged.State.NORMAL;
  }

  private static String outcome(Event event) {
    if (event.data() instanceof IncidentChanged change) {
      return change.state().label();
    }
    return event.data() instanceof SensorChanged sensor && sensor.reason().equals("accepted")
        ? "accepted"
        : "ended";
  }

  private static boolean isLevel(@Nullable String term) {
    return FieldModel.INTERCEPT.equals(term);
  }
}
