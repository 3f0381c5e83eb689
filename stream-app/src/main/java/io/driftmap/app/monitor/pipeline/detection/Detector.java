package io.driftmap.app.monitor.pipeline.detection;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Tuning;
import io.driftmap.app.monitor.incident.Clause;
import io.driftmap.app.monitor.incident.Events;
import io.driftmap.app.monitor.incident.IncidentIds;
import io.driftmap.app.monitor.incident.Incidents;
import io.driftmap.app.monitor.incident.Witness;
import io.driftmap.app.monitor.response.change.Change;
import io.driftmap.app.monitor.response.change.ChangeList;
import io.driftmap.app.monitor.response.change.Changes;
import io.driftmap.app.monitor.response.change.Verdict;
import io.driftmap.app.monitor.response.fault.Fault;
import io.driftmap.app.monitor.response.fault.Faults;
import io.driftmap.app.monitor.response.features.Encoder;
import io.driftmap.app.monitor.response.network.Cadence;
import io.driftmap.app.monitor.response.network.Cells;
import io.driftmap.app.monitor.response.network.Roster;
import io.driftmap.app.monitor.response.network.SensorGraph;
import io.driftmap.app.monitor.response.network.Step;
import io.driftmap.app.monitor.response.reference.Imputation;
import io.driftmap.app.monitor.response.reference.Reference;
import io.driftmap.app.monitor.response.refit.Exhibits;
import io.driftmap.app.monitor.response.refit.Refits;
import io.driftmap.app.monitor.response.scan.Channel;
import io.driftmap.app.monitor.response.scan.EffectScale;
import io.driftmap.app.monitor.response.scan.History;
import io.driftmap.app.monitor.response.scan.Scan;
import io.driftmap.app.monitor.response.whitening.Innovations;
import io.driftmap.app.monitor.response.whitening.Memory;
import io.driftmap.app.monitor.response.whitening.Residuals;
import io.driftmap.schemas.EventData;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a step passes through the detector: it is forecast, scored, checked for faults
 * and scanned; its changes are told; and an older step is learned.
 */
public final class Detector implements Witness {
  /** The reference has to have seen this many steps before they are scanned, or any waits. */
  private static final int FIRST_STEPS = 8;

  /** Steps in which every response is zero are no evidence once one in so many has been. */
  private static final int USUAL_ZEROS = 50;

  public final Reference reference;
  public final ChangeList list;
  public final History history;
  public final EffectScale effects;
  public final Scan scan;
  final Faults faults;
  final Changes changes;
  public final Incidents incidents;
  Counts counts = new Counts(0, 0, Long.MIN_VALUE);

  private final Events events;
  public final Cadence cadence;
  private final Tuning tuning;

  /** The encoded value of a response of zero. */
  private final double zero;

  /** Of the latest step. */
  private Imputation imputed = Imputation.NONE;

  /**
   * How far it has come.
   *
   * @param zeros the steps in which every response was zero, as a solar park's are at night
   * @param learned the number of the last step that the reference learned
   */
  record Counts(long steps, long zeros, long learned) {}

  Detector(
      Config config,
      String network,
      Encoder encoder,
      Roster roster,
      Reference reference,
      ChangeList list,
      Incidents.State told) {
    this.reference = reference;
    this.list = list;
    tuning = config.tuning();
    cadence = roster.cadence();
    zero = encoder.response().forward(0);
    double stepMs = cadence.stepMs();
    double falseAlarmSteps = (double) config.alerts().falseAlarmEvery() * cadence.hopMs() / stepMs;
    int variables = reference.scaling().width();
    List<Double> quantiles = config.model().quantiles();
    history =
        new History(
            roster.graph(),
            Channel.all(variables, quantiles),
            stepMs,
            (graph, step, before) -> list.adjust(graph, step, before, config.tuning().relapseZ()),
            tuning);
    effects = new EffectScale(reference, config.alerts().minEffect(), tuning);
    scan = new Scan(history, effects, falseAlarmSteps, cadence.steps(), tuning);
    faults = new Faults(roster.graph(), variables, falseAlarmSteps, stepMs, tuning);
    double acceptSteps = config.alerts().acceptAfterMs(cadence.intervalMs()) / stepMs;
    changes = new Changes(list, history, scan, effects, acceptSteps, stepMs);
    events = new Events(config, encoder, reference.scaling(), cadence);
    incidents =
        new Incidents(
            told,
            effects,
            new Refits(reference, history, scan, effects, quantiles),
            new Exhibits(list, history, scan, reference.scaling()),
            events,
            new IncidentIds(network));
  }

  /** Moves on to the graph's next version, if there is one. */
  public void follow(Roster.Update update) {
    SensorGraph graph = update.graph();
    if (!graph.equals(history.graph()) || !update.forgotten().isEmpty()) {
      reference.follow(graph, update.forgotten());
      faults.follow(graph, update.forgotten());
      history.follow(graph, graph.numbersIn(history.graph(), update.forgotten()));
    }
  }

  /** Takes in a step, and returns whether it was evidence. */
  public boolean forecast(Step step) {
    double[] responses = step.means()[0];
    if (Arrays.stream(responses).allMatch(value -> Double.isNaN(value) || value == zero)) {
      counts = new Counts(counts.steps, counts.zeros + 1, counts.learned);
      if (USUAL_ZEROS * counts.zeros > counts.steps) {
        return false;
      }
    }
    imputed =
        Imputation.fill(
            step,
            history.size() > 0
                ? history.back(0).after
                : Memory.blank(step.means().length, step.sensors()),
            reference.scaling());
    // At a limit of detection, a sensor that is known to have changed shows nothing more.
    IntPredicate censored =
        atFloor(step).and(at -> responses[at] != zero).and(inRegionalChanges(1)::get);
    history.add(
        reference.forecast(
            step,
            before(-1),
            at -> faults.trusts(at, step.timeMs()) && !censored.test(at),
            imputed));
    counts = new Counts(counts.steps + 1, counts.zeros, counts.learned);
    return true;
  }

  /** The events of the step that was just forecast. */
  public List<EventData> inspect(Step step, boolean alerting) {
    SensorGraph graph = history.graph();
    List<EventData> out = new ArrayList<>();
    IntPredicate isZero = atFloor(step);
    BitSet changed = inRegionalChanges(1);
    IntPredicate closed =
        isZero
            .and(at -> Arrays.stream(graph.neighbours(at)).anyMatch(isZero) || changed.get(at))
            .or(imputed::covers);
    for (Fault fault :
        faults.inspect(
            history.back(0),
            history.memoryBefore(0),
            step.timeMs(),
            alerting,
            closed,
            inRegionalChanges(2)::get)) {
      if (fault.kind() != Fault.Kind.RECOVERED) {
        history.withdraw(fault.sensor());
      }
      // A cell that misbehaves is held out, but is no sensor that can be mended.
      if (!Cells.isCell(graph.id(fault.sensor()))) {
        out.add(events.of(fault, graph));
      }
    }
    if (counts.steps > FIRST_STEPS) {
      changes.step(
          alerting,
          alarm -> {
            int at = alarm.members().nextSetBit(0);
            return alarm.count() == 1 && faults.suspects(at, isZero.test(at), alarm.steps());
          });
      out.addAll(incidents.step(list.all(), graph, cadence.startMsOf(step.number() + 1)));
    }
    learn();
    history.releaseSums();
    return out;
  }

  /** Closes an incident on an operator's word. */
  public void judge(String incident, Verdict verdict) {
    changes.verdicts().judge(incidents.close(incident), verdict);
    passOverAbsorbed();
  }

  /** Learns these sensors anew from this time, as if they had moved, and ends their trouble. */
  public List<EventData> recalibrated(Set<String> sensors, long timeMs) {
    Map<String, Integer> suspects = new TreeMap<>();
    sensors.forEach(id -> faults.blamed(id).ifPresent(variable -> suspects.put(id, variable)));
    changes.verdicts().recalibrated(sensors, cadence.stepAt(timeMs));
    passOverAbsorbed();
    follow(new Roster.Update(history.graph(), sensors, List.of()));
    List<EventData> out = new ArrayList<>();
    suspects.forEach(
        (id, variable) -> {
          faults.inherit(id, timeMs);
          out.add(events.recalibrated(id, variable));
        });
    out.addAll(incidents.review(list.all(), history.graph()));
    return out;
  }

  @Override
  public Optional<Clause> told(String incident) {
    return incidents.clause(incident);
  }

  @Override
  public Optional<Departure> since(long onsetMs, List<String> sensors) {
    SensorGraph graph = history.graph();
    BitSet members = new BitSet();
    members.set(0, sensors.isEmpty() ? graph.size() : 0);
    sensors.stream().mapToInt(graph::numberOf).filter(at -> at >= 0).forEach(members::set);
    int steps = Math.min(history.size(), history.since(cadence.stepAt(onsetMs)));
    DoubleStream.Builder expected = DoubleStream.builder();
    DoubleStream.Builder departures = DoubleStream.builder();
    for (int back = 0; back < steps; back++) {
      Residuals step = history.residuals(back);
      // As a reading is shown: against what would be expected with no incident open.
      double[] accepted = list.amounts(graph, step, Change::isAccepted);
      for (int at : members.stream().filter(step::counts).toArray()) {
        expected.add(step.expected()[at] + accepted[at]);
        departures.add(step.values()[0][at] - step.expected()[at] - accepted[at]);
      }
    }
    double[] all = departures.build().toArray();
    if (all.length == 0) {
      return Optional.empty();
    }
    double usual = expected.build().average().orElseThrow();
    double size = OrderStatistics.median(all);
    return Optional.of(
        new Departure(
            events.clause(usual, usual + size),
            size / scan.test(Channel.LEVEL, steps, members).error()));
  }

  /** The sensors of the standing regional changes that have at least so many. */
  private BitSet inRegionalChanges(int least) {
    BitSet sensors = new BitSet();
    list.all().stream()
        .filter(one -> one.stands() && !one.isWhole())
        .map(one -> one.members(history.graph()))
        .filter(members -> members.cardinality() >= least)
        .forEach(sensors::or);
    return sensors;
  }

  /**
   * The sensors that read nothing: zero, or the step's lowest value along with another, as below a
   * limit of detection.
   */
  private IntPredicate atFloor(Step step) {
    double[] responses = step.means()[0];
    double lowest = Arrays.stream(responses).filter(Double::isFinite).min().orElse(zero);
    boolean shared = Arrays.stream(responses).filter(value -> value == lowest).count() > 1;
    return at -> responses[at] == zero || (shared && responses[at] == lowest);
  }

  /** A young reference cannot spare many steps, so its lag is at most a third of its age. */
  private void learn() {
    passOverAbsorbed();
    int lag =
        (int)
            Math.min(
                Math.min(History.HEAD_STEPS - 1, tuning.lagSteps()),
                Math.max(0, counts.steps - FIRST_STEPS) / 3.0);
    for (int back = history.since(counts.learned + 1) - 1; back >= lag; back--) {
      Innovations step = history.back(back);
      long timeMs = step.residuals.common().timeMs();
      reference.learn(
          step, history.memoryBefore(back), before(back), at -> faults.trusts(at, timeMs));
      counts = new Counts(counts.steps, counts.zeros, step.residuals.step());
    }
  }

  /**
   * The steps that wait to be learned were forecast without a change that an operator has now put
   * into the reference. One that gets there by age comes with so many steps that these few do not
   * count.
   */
  private void passOverAbsorbed() {
    long latest = history.latestStep();
    if (list.all().stream().anyMatch(change -> change.isJudged() && change.end() == latest + 1)) {
      counts = new Counts(counts.steps, counts.zeros, latest);
    }
  }

  private @Nullable Residuals before(int back) {
    return back + 1 < history.size() ? history.residuals(back + 1) : null;
  }
}
