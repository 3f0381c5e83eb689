package io.driftmap.simulator.score;

import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.Scope;
import io.driftmap.schemas.SelectionChanged;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import io.driftmap.simulator.score.Planted.Kind;
import io.driftmap.simulator.score.Score.Finding;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Gives each event to the planted change that explains it, if there is one. */
final class Matcher {
  /** A monitor can raise no alert until one window and this many hops have passed. */
  private static final int WARM_UP = 20;

  private final Truth truth;
  private final List<Account> accounts;
  private final List<Event> falseAlerts = new ArrayList<>();
  private final List<Event> repeats = new ArrayList<>();
  private final List<Event> implied = new ArrayList<>();
  private final List<Event> falseSuspects = new ArrayList<>();

  Matcher(Truth truth) {
    this.truth = truth;
    this.accounts = truth.planted().stream().map(planted -> new Account(planted, truth)).toList();
  }

  Score match(List<Event> unordered) {
    List<Event> events = unordered.stream().sorted(Comparator.comparing(Event::time)).toList();
    events.forEach(this::place);
    long hops = Math.max(0, truth.hops() - truth.window().dividedBy(truth.hop()) - WARM_UP);
    List<Finding> findings =
        accounts.stream().map(one -> one.finding(events, falseAlerts, falseSuspects)).toList();
    return new Score(
        hops * truth.networks(), findings, falseAlerts, repeats, implied, falseSuspects);
  }

  /** An incident's own events are passed over: each accompanies one that is counted. */
  private void place(Event event) {
    if (reportFault(event)) {
      return;
    }
    if (event.data() instanceof CoefficientChanged shift) {
      locate(
          event,
          shift,
          p ->
              (p.kind() == Kind.SHIFT || p.kind() == Kind.EPISODE)
                      && p.subject().equals(shift.term())
                  ? (shift.after() - shift.before()) * p.size()
                  : 0,
          p -> isScope(p) && p.subject().equals(shift.term()));
    } else if (event.data() instanceof SpreadChanged spread) {
      locate(
          event,
          spread,
          p -> p.kind() == Kind.SPREAD ? (spread.after() - spread.before()) * (p.size() - 1) : 0,
          Matcher::isScope);
    } else if (event.data() instanceof CoverageChanged && truth.recorded()) {
      implied.add(event);
    } else if (event.data() instanceof CoverageChanged coverage) {
      int sign = coverage.state() == CoverageChanged.State.LOST ? 1 : -1;
      locate(event, coverage, p -> p.kind() == Kind.OUTAGE ? sign : 0, p -> false);
    } else if (event.data() instanceof SelectionChanged turn && turn.from() != Scope.UNKNOWN) {
      Kind kind = turn.to() == Scope.LOCAL ? Kind.LOCAL : Kind.GLOBAL;
      if (!report(event, one -> is(one.planted, kind, turn.term()))) {
        leave(event, p -> p.subject().equals(turn.term()) && variesOverSpace(p));
      }
    } else if (event.data() instanceof SensorChanged sensor
        && sensor.state() == SensorChanged.State.SUSPECT
        && !report(event, one -> is(one.planted, Kind.FAULT, sensor.sensor()))) {
      falseSuspects.add(event);
    }
  }

  /** An offset or a drift is told as a change at that sensor alone, and so is its return. */
  private boolean reportFault(Event event) {
    if (!(event.data() instanceof CoefficientChanged || event.data() instanceof SpreadChanged)) {
      return false;
    }
    Located where = (Located) event.data();
    Predicate<Account> faulty =
        one ->
            one.planted.kind() == Kind.FAULT
                && List.of(one.planted.subject()).equals(where.sensors());
    return undo(event, where, faulty) || report(event, faulty);
  }

  /**
   * Places an event that has a region.
   *
   * @param direction above 0 if it goes the way of a change, below if it goes back, and 0 if it is
   *     of something else
   */
  private void locate(
      Event event, Located where, ToDoubleFunction<Planted> direction, Predicate<Planted> implies) {
    Predicate<Account> here = one -> Overlap.of(one.planted, where) > 0;
    Predicate<Account> along = one -> direction.applyAsDouble(one.planted) > 0;
    Predicate<Account> back = one -> direction.applyAsDouble(one.planted) < 0;
    if (!report(event, along.and(one -> beganBeforeItsEnd(one, where)).and(here))
        && !revise(event, where, along)
        && !undo(event, where, back.and(Account::passes).and(here))) {
      leave(event, implies);
    }
  }

  private boolean report(Event event, Predicate<Account> reports) {
    List<Account> fitting = recent(event, reports);
    if (fitting.isEmpty()) {
      return false;
    }
    Account account =
        fitting.stream().filter(one -> one.reported.isEmpty()).findFirst().orElse(fitting.get(0));
    if (!account.reported.isEmpty()) {
      repeats.add(event);
    }
    account.reported.add(event);
    return true;
  }

  /** An incident may restate its change at any time, and with other sensors. */
  private boolean revise(Event event, Located where, Predicate<Account> along) {
    boolean revises =
        accounts.stream()
            .filter(one -> one.planted.network().equals(event.subject()) && along.test(one))
            .anyMatch(one -> Account.incidents(one.reported).contains(where.incident()));
    if (revises) {
      repeats.add(event);
    }
    return revises;
  }

  /** A return within the change's incident is expected. One that is an alert of its own repeats. */
  private boolean undo(Event event, Located where, Predicate<Account> undoes) {
    List<Account> fitting = recent(event, undoes);
    for (Account account : fitting) {
      if (Account.incidents(account.reported).contains(where.incident())) {
        account.undoings.add(event);
        return true;
      }
    }
    for (Account account : fitting) {
      Instant end = account.planted.end();
      if (end != null && event.time().isAfter(end) && account.undoings.isEmpty()) {
        account.undoings.add(event);
        repeats.add(event);
        return true;
      }
    }
    return false;
  }

  private void leave(Event event, Predicate<Planted> implies) {
    (recent(event, one -> implies.test(one.planted)).isEmpty() ? falseAlerts : implied).add(event);
  }

  private List<Account> recent(Event event, Predicate<Account> fits) {
    return accounts.stream().filter(one -> one.recent(event) && fits.test(one)).toList();
  }

  private static boolean beganBeforeItsEnd(Account account, Located where) {
    Instant end = account.planted.end();
    return !account.passes() || end == null || !where.onset().isAfter(end);
  }

  private static boolean is(Planted planted, Kind kind, String subject) {
    return planted.kind() == kind && planted.subject().equals(subject);
  }

  private static boolean isScope(Planted planted) {
    return planted.kind() == Kind.LOCAL || planted.kind() == Kind.GLOBAL;
  }

  private static boolean variesOverSpace(Planted planted) {
    return planted.kind() == Kind.EPISODE
        || (planted.kind() == Kind.SHIFT
            && (planted.regional() || !planted.complete().equals(planted.onset())));
  }
}
