package io.driftmap.app.explain;

import io.driftmap.app.config.Alerts;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.monitor.Driver;
import io.driftmap.app.monitor.inquiry.Examination;
import io.driftmap.app.monitor.inquiry.Inquiry;
import io.driftmap.app.monitor.inquiry.Question;
import io.driftmap.app.monitor.intake.command.Answers;
import io.driftmap.app.monitor.output.Conditions;
import io.driftmap.app.monitor.text.Figures;
import io.driftmap.app.replay.ReplayInput;
import io.driftmap.schemas.Alert;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.Severity;
import io.driftmap.schemas.SpreadChanged;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Answers a {@link Question} by replaying its network: once as it is, and once for each setting
 * that is tried.
 */
public final class Explainer {
  /** An alert's onset may be this many hops before the period. */
  private static final int SLACK_HOPS = 3;

  /**
   * In standard errors: the strongest of a period's many tests is often this by chance, so no
   * setting could single it out.
   */
  private static final double CHANCE_Z = 3;

  /** {@code falseAlarmEvery} is divided by these, and by no more than three of them. */
  private static final List<Integer> RELAXATIONS = List.of(2, 5, 20, 100, 500);

  private static final int MAX_TRIALS = 3;

  private final Config config;
  private final Question question;
  private final ReplayInput input;

  private record Run(Inquiry inquiry, List<Event> events) {
    long pages() {
      return events.stream()
          .map(Event::data)
          .filter(data -> data instanceof IncidentChanged one && one.severity() == Severity.PAGE)
          .map(data -> ((IncidentChanged) data).incident())
          .distinct()
          .count();
    }
  }

  public Explainer(Config config, Question question, ReplayInput input) {
    this.config = config.forNetwork(question.network());
    this.question = question;
    this.input = input;
    if (question.fromMs() >= question.toMs()) {
      throw new InputException("the period's start must be before its end");
    }
  }

  /** With {@code trySettings}, it also looks for a setting that would have reported it. */
  public Explanation explain(boolean trySettings) {
    Alerts alerts = config.only(question.response()).alerts();
    Run run = replay(config, false);
    Inquiry.Tally tally = run.inquiry.tally();
    if (run.events.isEmpty()) {
      throw new InputException("there is no reading of a network named " + question.network());
    }
    if (!tally.unknown().isEmpty()) {
      throw new InputException(
          "network %s has no reading of %s from the %s"
              .formatted(
                  question.network(),
                  question.response(),
                  Answers.sensors(List.copyOf(new TreeSet<>(tally.unknown())))));
    }
    Optional<Examination.Result> result = run.inquiry.examine();
    Optional<Event> alert = alert(run, 2 * tally.received() < tally.due());
    if (alert.isPresent()) {
      return new Explanation(question, tally, result, Optional.empty(), alert, Optional.empty());
    }
    Optional<Event> earlier = openIncident(run);
    Cause cause =
        unwatched(tally)
            .orElseGet(
                () ->
                    earlier.isPresent()
                        ? Cause.INCIDENT
                        : result.map(seen -> weak(seen, alerts)).orElse(Cause.MISSING));
    Optional<Explanation.Remedy> remedy = Optional.empty();
    if (trySettings && cause == Cause.MUTED) {
      remedy = trial(run, replay(config, true), "no mute and no silence");
    } else if (trySettings
        && List.of(Cause.USUAL, Cause.UNCONFIRMED, Cause.SMALL).contains(cause)) {
      remedy =
          result.flatMap(Examination.Result::strongest).flatMap(test -> relaxed(run, alerts, test));
    }
    return new Explanation(
        question,
        tally,
        result,
        Optional.of(cause),
        earlier.filter(unused -> cause == Cause.INCIDENT),
        remedy);
  }

  private static Optional<Cause> unwatched(Inquiry.Tally tally) {
    if (tally.received() == 0 || 2 * tally.received() < tally.due()) {
      return Optional.of(Cause.MISSING);
    }
    return Stream.of(
            Map.entry(Cause.MUTED, tally.muted()),
            Map.entry(Cause.WARMING, tally.warming()),
            Map.entry(Cause.SUSPECT, tally.suspect()))
        .filter(count -> 2 * count.getValue() >= tally.received())
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private Cause weak(Examination.Result result, Alerts alerts) {
    Examination.Test test = result.strongest().orElse(null);
    if (test != null && test.z() >= test.needed()) {
      return test.effect() < alerts.minEffect() ? Cause.SMALL : Cause.UNCONFIRMED;
    }
    boolean calibratedAway =
        test != null
            && test.uncalibrated() >= test.needed()
            && test.effect() >= config.tuning().pageEffect() * alerts.minEffect();
    boolean plain = Math.abs(result.departure()) >= 1;
    return (calibratedAway && Math.abs(result.departure()) >= alerts.minEffect())
            || (plain && result.precedents() > 1)
        ? Cause.USUAL
        : Cause.SMALL;
  }

  /**
   * The mildest of a few looser settings that reports it. The test says which are too mild to try.
   */
  private Optional<Explanation.Remedy> relaxed(Run run, Alerts alerts, Examination.Test test) {
    if (test.z() < CHANCE_Z) {
      return Optional.empty();
    }
    double minEffect =
        Math.min(
            alerts.minEffect(),
            new BigDecimal(0.8 * test.effect())
                .round(new MathContext(1, RoundingMode.DOWN))
                .doubleValue());
    // Where chance alone would page in so long a period, the setting singles out nothing.
    long hopsAsked =
        Math.max(1, (question.toMs() - question.fromMs()) / config.window().hop().toMillis());
    String prefix =
        config.responses().size() > 1 ? "responses." + question.response() + ".alerts." : "alerts.";
    return Stream.concat(
            Stream.of(1).filter(unused -> minEffect < alerts.minEffect()), RELAXATIONS.stream())
        .filter(
            factor ->
                factor * test.odds() >= 1
                    && (factor == 1 || alerts.falseAlarmEvery() / factor > hopsAsked))
        .limit(MAX_TRIALS)
        .map(
            factor -> {
              int every = alerts.falseAlarmEvery() / factor;
              List<String> keys = new ArrayList<>();
              if (factor > 1) {
                keys.add(prefix + "falseAlarmEvery: " + every);
              }
              if (minEffect < alerts.minEffect()) {
                keys.add(prefix + "minEffect: " + Figures.text(minEffect));
              }
              return trial(
                  run,
                  replay(
                      config.withAlerts(
                          question.response(), new Alerts(every, minEffect, alerts.acceptAfter())),
                      false),
                  String.join(" and ", keys));
            })
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst();
  }

  private Optional<Explanation.Remedy> trial(Run actual, Run tried, String setting) {
    return alert(tried, false)
        .map(unused -> new Explanation.Remedy(setting, tried.pages() - actual.pages()));
  }

  private Run replay(Config settings, boolean unmuted) {
    Run run = new Run(new Inquiry(question, unmuted), new ArrayList<>());
    Driver driver = new Driver(settings, run.events::add, run.inquiry::close);
    ReplayInput.Feeding all =
        ReplayInput.Feeding.of(driver)
            .keeping(cue -> isAsked(cue.network()), observation -> isAsked(observation.network()));
    input.feed(
        new ReplayInput.Feeding(
            all.cues(),
            all.readings(),
            network -> {
              if (isAsked(network)) {
                driver.restart(network);
              }
            }));
    driver.finish();
    return run;
  }

  private boolean isAsked(String network) {
    return network.equals(question.network());
  }

  /**
   * The first alert there that was raised in the period, or dates its change to it. A page goes
   * before a notice.
   */
  private Optional<Event> alert(Run run, boolean missing) {
    Set<String> told = new HashSet<>();
    long earliestMs = question.fromMs() - SLACK_HOPS * config.window().hop().toMillis();
    return findings(run, missing).stream()
        .filter(
            event -> {
              Located where = (Located) event.data();
              boolean first = told.add(String.valueOf(where.incident()));
              long timeMs = event.time().toEpochMilli();
              long onsetMs = where.onset().toEpochMilli();
              return timeMs > question.fromMs()
                  && onsetMs < question.toMs()
                  && (onsetMs >= earliestMs || (first && timeMs <= question.toMs()));
            })
        .min(Comparator.comparing(event -> ((Alert) event.data()).severity()));
  }

  /** The last word on an incident there that began earlier, and was open in the period. */
  private Optional<Event> openIncident(Run run) {
    Conditions conditions = new Conditions();
    run.events.stream()
        .filter(event -> event.time().toEpochMilli() <= question.fromMs())
        .forEach(conditions::follow);
    return findings(run, false).stream()
        .filter(
            event ->
                event.time().toEpochMilli() <= question.fromMs()
                    && conditions.isOpen(Conditions.of(event).orElseThrow()))
        .reduce((older, newer) -> newer);
  }

  private List<Event> findings(Run run, boolean missing) {
    return run.events.stream()
        .filter(
            event ->
                event.data() instanceof CoefficientChanged
                    || event.data() instanceof SpreadChanged
                    || (missing && event.data() instanceof CoverageChanged))
        .filter(
            event -> !Conditions.isEnding(event.data()) && question.meets((Located) event.data()))
        .filter(
            event -> event.responses().isEmpty() || event.responses().contains(question.response()))
        .toList();
  }
}
