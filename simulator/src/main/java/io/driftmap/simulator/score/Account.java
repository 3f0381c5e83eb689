package io.driftmap.simulator.score;

import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import io.driftmap.simulator.score.Planted.Kind;
import io.driftmap.simulator.score.Score.Finding;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The events that one planted change explains, and the figures that they give. */
final class Account {
  /** A change explains events until one window and this many hops after it is complete. */
  private static final int PATIENCE = 100;

  final Planted planted;

  /** Those that reported it, in order of time. */
  final List<Event> reported = new ArrayList<>();

  /** Those that reported its return. */
  final List<Event> undoings = new ArrayList<>();

  private final Truth truth;

  Account(Planted planted, Truth truth) {
    this.planted = planted;
    this.truth = truth;
  }

  /** Whether the change and its return are one happening, with no truth of the return's own. */
  boolean passes() {
    return planted.kind() == Kind.EPISODE
        || planted.kind() == Kind.SPREAD
        || planted.kind() == Kind.OUTAGE;
  }

  /** Whether the event is of this network, and comes when the change could have caused it. */
  boolean recent(Event event) {
    Instant last =
        passes() ? Objects.requireNonNullElse(planted.end(), truth.end()) : planted.complete();
    return between(event, last.plus(truth.window()).plus(truth.hop().multipliedBy(PATIENCE)));
  }

  /**
   * What became of the change.
   *
   * @param events all of the run's, in order of time
   */
  Finding finding(List<Event> events, List<Event> falseAlerts, List<Event> falseSuspects) {
    List<Event> wrongKind = falseAlerts.stream().filter(e -> during(e) && here(e)).toList();
    long blamed =
        falseSuspects.stream()
            .filter(this::during)
            .map(event -> ((SensorChanged) event.data()).sensor())
            .distinct()
            .count();
    Event first = reported.isEmpty() ? null : reported.get(0);
    return new Finding(
        planted,
        first,
        first == null ? Double.NaN : hops(planted.onset(), first),
        first != null && first.data() instanceof Located where
            ? Overlap.of(planted, where)
            : Double.NaN,
        first == null || planted.kind() == Kind.FAULT ? Double.NaN : sizeError(first),
        incidents(Stream.of(reported, undoings, wrongKind).flatMap(List::stream).toList()).size(),
        endDelay(events),
        (int) blamed,
        wrongKind.size());
  }

  private double sizeError(Event event) {
    if (event.data() instanceof CoefficientChanged shift) {
      return (shift.after() - shift.before()) / planted.size() - 1;
    }
    return event.data() instanceof SpreadChanged spread
        ? spread.after() / spread.before() / planted.size() - 1
        : Double.NaN;
  }

  private double endDelay(List<Event> events) {
    Instant end = planted.end();
    if (end == null || reported.isEmpty() || planted.kind() == Kind.LOCAL) {
      return Double.NaN;
    }
    Event latest = reported.get(reported.size() - 1);
    if (latest.data() instanceof SensorChanged) {
      Instant last = latest.time();
      return events.stream()
          .filter(e -> e.subject().equals(planted.network()) && e.time().isAfter(last))
          .filter(
              e ->
                  e.data() instanceof SensorChanged sensor
                      && sensor.sensor().equals(planted.subject())
                      && sensor.state() == SensorChanged.State.NORMAL)
          .mapToDouble(event -> hops(end, event))
          .findFirst()
          .orElse(Double.POSITIVE_INFINITY);
    }
    return incidents(reported).stream()
        .mapToDouble(
            id ->
                events.stream()
                    .filter(event -> ends(event, id))
                    .mapToDouble(event -> hops(end, event))
                    .max()
                    .orElse(Double.POSITIVE_INFINITY))
        .max()
        .orElse(Double.NaN);
  }

  private boolean ends(Event event, String incident) {
    if (planted.kind() == Kind.OUTAGE) {
      return event.data() instanceof CoverageChanged coverage
          && coverage.state() == CoverageChanged.State.RESTORED
          && coverage.incident().equals(incident);
    }
    return event.data() instanceof IncidentChanged change
        && change.state() == IncidentChanged.State.ENDED
        && change.incident().equals(incident);
  }

  /** Whether the change was in the window when the event was raised. */
  private boolean during(Event event) {
    Instant end = planted.end();
    return end == null ? recent(event) : between(event, end.plus(truth.window()));
  }

  private boolean here(Event event) {
    return !(event.data() instanceof Located where) || Overlap.of(planted, where) > 0;
  }

  private boolean between(Event event, Instant last) {
    return planted.network().equals(event.subject())
        && event.time().isAfter(planted.onset())
        && !event.time().isAfter(last);
  }

  private double hops(Instant from, Event event) {
    return Duration.between(from, event.time()).toMillis() / (double) truth.hop().toMillis();
  }

  static Set<String> incidents(List<Event> events) {
    Set<String> ids = new HashSet<>();
    for (Event event : events) {
      if (event.data() instanceof Located part && part.incident() != null) {
        ids.add(part.incident());
      }
    }
    return ids;
  }
}
