package io.driftmap.simulator.score;

import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Scope;
import io.driftmap.schemas.SelectionChanged;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.simulator.score.Planted.Kind;
import io.driftmap.simulator.score.Score.Finding;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Gives each event to the planted change that explains it, if there is one. */
final class Matcher {
  /** A change explains events until one window and this many hops after it is complete. */
  private static final int PATIENCE = 100;

  /** A monitor can raise no alert until one window and this many hops have passed. */
  private static final int WARM_UP = 20;

  private final Truth truth;
  private final Map<Planted, Event> told = new HashMap<>();
  private final List<Event> falseAlerts = new ArrayList<>();
  private final List<Event> repeats = new ArrayList<>();
  private final List<Event> implied = new ArrayList<>();
  private final List<Event> falseSuspects = new ArrayList<>();

  Matcher(Truth truth) {
    this.truth = truth;
  }

  Score match(List<Event> events) {
    events.stream().sorted(Comparator.comparing(Event::time)).forEach(this::place);
    long hops = Math.max(0, truth.hops() - truth.window().dividedBy(truth.hop()) - WARM_UP);
    List<Finding> findings = truth.planted().stream().map(this::finding).toList();
    return new Score(
        hops * truth.networks(), findings, falseAlerts, repeats, implied, falseSuspects);
  }

  private void place(Event event) {
    if (event.data() instanceof CoefficientChanged shift) {
      credit(
          event,
          shift.term(),
          p -> p.kind() == Kind.SHIFT && agrees(p, shift),
          p -> p.kind() == Kind.LOCAL || p.kind() == Kind.GLOBAL,
          falseAlerts);
    } else if (event.data() instanceof SelectionChanged selection) {
      if (selection.from() != Scope.UNKNOWN) {
        Kind kind = selection.to() == Scope.LOCAL ? Kind.LOCAL : Kind.GLOBAL;
        credit(
            event,
            selection.term(),
            p -> p.kind() == kind,
            p -> p.kind() == Kind.SHIFT && (p.regional() || !p.complete().equals(p.onset())),
            falseAlerts);
      }
    } else if (event.data() instanceof SensorChanged sensor
        && sensor.state() == SensorChanged.State.SUSPECT) {
      credit(event, sensor.sensor(), p -> p.kind() == Kind.FAULT, p -> false, falseSuspects);
    }
  }

  private void credit(
      Event event,
      String subject,
      Predicate<Planted> tells,
      Predicate<Planted> implies,
      List<Event> unexplained) {
    List<Planted> recent = truth.planted().stream().filter(p -> recent(p, event, subject)).toList();
    for (Planted planted : recent) {
      if (tells.test(planted) && told.putIfAbsent(planted, event) == null) {
        return;
      }
    }
    if (recent.stream().anyMatch(tells)) {
      repeats.add(event);
    } else if (recent.stream().anyMatch(implies)) {
      implied.add(event);
    } else {
      unexplained.add(event);
    }
  }

  private boolean recent(Planted planted, Event event, String subject) {
    Duration patience = truth.window().plus(truth.hop().multipliedBy(PATIENCE));
    return planted.network().equals(event.subject())
        && planted.subject().equals(subject)
        && event.time().isAfter(planted.onset())
        && !event.time().isAfter(planted.complete().plus(patience));
  }

  private static boolean agrees(Planted planted, CoefficientChanged shift) {
    return (shift.after() - shift.before()) * planted.size() > 0 && overlap(planted, shift) > 0;
  }

  private Finding finding(Planted planted) {
    Event event = told.get(planted);
    if (event == null) {
      return new Finding(planted, null, Double.NaN, Double.NaN, Double.NaN);
    }
    double delay =
        Duration.between(planted.onset(), event.time()).toMillis()
            / (double) truth.hop().toMillis();
    if (event.data() instanceof CoefficientChanged shift) {
      double error = (shift.after() - shift.before()) / planted.size() - 1;
      return new Finding(planted, event, delay, overlap(planted, shift), error);
    }
    return new Finding(planted, event, delay, Double.NaN, Double.NaN);
  }

  private static double overlap(Planted planted, CoefficientChanged shift) {
    int real = planted.sensors().size();
    List<String> named = shift.sensors();
    if (named == null) {
      return planted.regional() ? Math.min(1, real / (double) shift.sensorCount()) : 1;
    }
    Set<String> both = new HashSet<>(named);
    both.retainAll(new HashSet<>(planted.sensors()));
    return both.size() / (double) (real + named.size() - both.size());
  }
}
