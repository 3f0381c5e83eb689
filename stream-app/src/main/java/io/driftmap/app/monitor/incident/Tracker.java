package io.driftmap.app.monitor.incident;

import io.driftmap.app.monitor.baseline.Adjustments;
import io.driftmap.app.monitor.baseline.Baseline;
import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Interventions;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.app.monitor.baseline.SensorGraph;
import io.driftmap.app.monitor.detect.ChangeEstimate;
import io.driftmap.app.monitor.detect.Finding.Shift;
import io.driftmap.app.monitor.incident.Change.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Keeps open changes out of the residuals, so that the detectors go on, and follows each until it
 * is over. The baseline holds them apart from what it learns, and so can give them up again.
 */
final class Tracker {
  /** As shares of a shift's size: how far it may be off at a sensor inside, and on the border. */
  private static final double INSIDE_DOUBT = 0.2;

  private static final double BORDER_DOUBT = 0.4;

  /**
   * A large level follows each reading halfway at this effect, and by half as much so many steps
   * on.
   */
  private static final double HALFWAY_EFFECT = 6;

  private static final double SETTLING_STEPS = 12;

  /** The recovery's reference is this share of a change, whose first estimate tends to be high. */
  private static final double REFERENCE = 0.8;

  /** It is no more than a large effect, unless that is under this share of a huge change. */
  private static final double LEAST_REFERENCE = 0.1;

  /** A change's present effect follows the readings by at least this share a step. */
  private static final double SMOOTHING = 1 / 16.0;

  /** A large level goes on while three sensors, and this share, are so many deviations off. */
  private static final double PLAIN_SHARE = 0.1;

  private static final double PLAIN_DEVIATIONS = 3;

  /** Readings must be as expected for 3 steps, and a quarter of the change's life or half a day. */
  private static final int LEAST_CALM_STEPS = 3;

  private static final double CALM_SHARE = 0.25;
  private static final double MOST_CALM_MS = 12 * 3_600_000;

  private final Baseline baseline;
  private final History history;
  private final Interventions interventions;

  Tracker(Baseline baseline) {
    this.baseline = baseline;
    this.history = baseline.history();
    this.interventions = baseline.interventions();
  }

  /** Takes a shift out of the residuals: for good, or while its component is open. */
  void apply(Shift shift, IncidentComponent component, boolean open) {
    apply(shift, shift.term(), shift.size(), component, open);
    if (shift.lift() != 0) {
      apply(shift, 0, shift.lift(), component, open);
    }
  }

  /** The same for a factor on the noise. */
  void apply(boolean[] members, double factor, IncidentComponent component, boolean open) {
    interventions.spread(members, factor);
    interventions.discount(members);
    Set<String> ids = new TreeSet<>();
    IntStream.range(0, members.length)
        .filter(at -> members[at])
        .forEach(at -> ids.add(history.graph().id(at)));
    if (open) {
      component.touched.addAll(ids);
    } else {
      interventions.closeSpread(ids, true);
    }
  }

  /** The factor by which a tail's shift has stretched the residuals on its side. */
  static double stretch(double effect, double quantile) {
    return Math.max(
        0.2, 1 + effect / NormalDistribution.of(0, 1).inverseCumulativeProbability(quantile));
  }

  /** Follows these changes through the latest step, and gives those that are over. */
  List<IncidentComponent> follow(List<IncidentComponent> components) {
    boolean[] tracked = new boolean[history.graph().size()];
    List<IncidentComponent> over = new ArrayList<>();
    for (IncidentComponent component : components) {
      if (follow(component, tracked)) {
        over.add(component);
      }
    }
    // A return to normal is no new change.
    components.stream()
        .filter(component -> component.recovery.likely())
        .forEach(component -> interventions.discount(component.members(history.graph())));
    return over;
  }

  private boolean follow(IncidentComponent component, boolean[] tracked) {
    adopt(component);
    boolean[] members = component.members(history.graph());
    Residuals step = history.latest().residuals();
    if (isHidden(members) || (component.kind == Kind.TAIL && component.term > 0)) {
      return false;
    }
    long stepMs = baseline.cadence().startMsOf(step.step());
    Recovery recovery = component.recovery;
    if (component.kind == Kind.SHIFT) {
      followShift(component, members, stepMs, tracked);
    } else {
      followSpread(component, members, stepMs);
    }
    component.settledSteps = recovery.likely() ? 0 : component.settledSteps + 1;
    double calmMs = Math.min(MOST_CALM_MS, CALM_SHARE * (recovery.sinceMs - component.onsetMs));
    return recovery.complete(
        Math.max(LEAST_CALM_STEPS, (int) (calmMs / baseline.cadence().stepMs())));
  }

  /** With most of its sensors missing, those on its fringe would say that a change is over. */
  private boolean isHidden(boolean[] members) {
    int[] counted = history.latest().counted();
    long seen = IntStream.of(counted).filter(at -> members[at]).count();
    long all = IntStream.range(0, members.length).filter(at -> members[at]).count();
    return 2 * seen * members.length <= all * counted.length;
  }

  /** A faulty sensor is judged against what it read before any open change. */
  void release(int sensor) {
    interventions.closeShift(0, Set.of(history.graph().id(sensor)), false);
  }

  /** Keeps a change as the new normal, or undoes it, but for what other open changes cover. */
  void close(IncidentComponent component, List<IncidentComponent> others, boolean keep) {
    for (int term = -1; term < history.scaling().width(); term++) {
      Set<String> ids = new TreeSet<>(component.touched);
      for (IncidentComponent other : others) {
        if (other.kind == Kind.SHIFT ? other.term == term : term < 0) {
          ids.removeIf(
              id ->
                  other.sensors.contains(id)
                      || (!component.sensors.contains(id) && other.touched.contains(id)));
        }
      }
      if (term < 0) {
        interventions.closeSpread(ids, keep);
      } else {
        interventions.closeShift(term, ids, keep);
      }
    }
    if (!keep) {
      // What is left of a large level is no new change.
      boolean[] members = component.members(history.graph());
      double left = component.isLargeLevel() ? reference(component) / 4 * history.noise() : 0;
      double[] doubts = new double[members.length];
      Arrays.setAll(doubts, at -> members[at] ? left : 0);
      interventions.shift(0, members, new double[members.length], doubts, false);
    }
  }

  /** The sensors at which a change shows now. Only a plume's are clear enough one by one. */
  List<Integer> present(IncidentComponent component) {
    List<Integer> all = component.numbers(history.graph());
    Residuals step = history.latest().residuals();
    double least = Math.abs(component.effect) / 4 * history.noise();
    List<Integer> showing =
        all.stream()
            .filter(at -> step.has(at) && gross(step, at) * component.sign() > least)
            .toList();
    return component.isLargeLevel()
            && component.peak >= HALFWAY_EFFECT
            && 2 * showing.size() < all.size()
            && !showing.isEmpty()
        ? showing
        : all;
  }

  /** What a level's sensors are expected to read at the latest step, without the open incidents. */
  double expected(List<Integer> sensors) {
    Residuals step = history.latest().residuals();
    return sensors.stream()
        .filter(step::has)
        .mapToDouble(at -> step.observed()[at] - gross(step, at))
        .average()
        .orElse(Double.NaN);
  }

  private void followShift(
      IncidentComponent component, boolean[] members, long stepMs, boolean[] tracked) {
    Residuals step = history.latest().residuals();
    ChangeEstimate estimate =
        ChangeEstimate.ofShift(history, component.term, members, component.report.variances());
    int[] counted = IntStream.of(history.latest().counted()).filter(at -> members[at]).toArray();
    double sign = component.sign();
    long off =
        IntStream.of(counted)
            .filter(
                at ->
                    sign * gross(step, at)
                        > Math.max(
                            PLAIN_DEVIATIONS * step.deviation(at),
                            reference(component) * history.noise()))
            .count();
    double reference = reference(component);
    boolean plain =
        sign * estimate.plain() > Math.max(PLAIN_DEVIATIONS, reference)
            || (component.isLargeLevel() && off >= Math.max(3, PLAIN_SHARE * counted.length));
    component.recovery.add(estimate, sign * reference, plain, stepMs);
    double gain = component.isLargeLevel() ? gain(component) : 0;
    if (!Double.isNaN(estimate.plain())) {
      component.show(estimate.plain(), Math.max(gain, SMOOTHING));
    }
    for (int at : counted) {
      if (gain > 0 && !tracked[at]) {
        tracked[at] = true;
        interventions.track(at, gain * step.residuals()[at]);
      }
    }
  }

  private static double gain(IncidentComponent component) {
    double square = component.peak * component.peak;
    return square
        / (square + HALFWAY_EFFECT * HALFWAY_EFFECT)
        * SETTLING_STEPS
        / (SETTLING_STEPS + component.settledSteps);
  }

  /** The effect against which a shift's end is tested. Half of it is the most that may be left. */
  static double reference(IncidentComponent component) {
    return Math.max(
        Math.min(Adjustments.LARGE, REFERENCE * component.peak), LEAST_REFERENCE * component.peak);
  }

  private void followSpread(IncidentComponent component, boolean[] members, long stepMs) {
    boolean tail = component.kind == Kind.TAIL;
    double quantile = component.report.quantile();
    ChangeEstimate estimate =
        ChangeEstimate.ofSpread(
            history,
            members,
            tail ? (int) Math.signum(quantile - 0.5) : 0,
            component.report.variances().own());
    double size =
        tail
            ? StrictMath.log(stretch(component.reportedEffect, quantile))
            : component.reportedEffect;
    component.recovery.add(estimate, REFERENCE * size, false, stepMs);
    if (!tail) {
      component.show(estimate.plain(), SMOOTHING);
    }
  }

  /** A sensor that joins amid a large level must not learn that as its own. */
  private void adopt(IncidentComponent component) {
    SensorGraph graph = history.graph();
    for (int sensor = 0; sensor < graph.size() && component.isLargeLevel(); sensor++) {
      int at = sensor;
      if (!component.touched.contains(graph.id(at))
          && history.steps().stream().noneMatch(step -> step.residuals().has(at))
          && 2
                  * Arrays.stream(graph.neighbours(at))
                      .mapToObj(graph::id)
                      .filter(component.sensors::contains)
                      .count()
              > graph.neighbours(at).length) {
        interventions.track(at, component.effect * history.noise());
        component.sensors.add(graph.id(at));
        component.touched.add(graph.id(at));
      }
    }
  }

  private void apply(
      Shift shift, int term, double size, IncidentComponent component, boolean open) {
    SensorGraph graph = history.graph();
    boolean[] members = shift.members();
    double[] sizes = new double[members.length];
    double[] doubts = new double[members.length];
    boolean plain = shift.term() == 0 && Math.abs(size) >= Adjustments.LARGE * history.noise();
    for (int at = 0; at < members.length; at++) {
      boolean inside = members[at];
      boolean border = Arrays.stream(graph.neighbours(at)).anyMatch(to -> members[to] != inside);
      sizes[at] = inside ? (plain ? own(at, size, shift.onsetStep()) : size) : 0;
      // A plain level is tracked sensor by sensor, so none is off by more than the noise.
      double scale = plain ? Adjustments.LARGE * history.noise() : Math.abs(size);
      doubts[at] = scale * (border && !plain ? BORDER_DOUBT : (inside ? INSIDE_DOUBT : 0));
      if (doubts[at] > 0 && open) {
        component.touched.add(graph.id(at));
      }
    }
    interventions.shift(term, members, sizes, doubts, open);
  }

  /** A sensor's own mean residual since an onset, shrunk towards its region's. */
  private double own(int at, double size, long onsetStep) {
    double mean =
        history.steps().stream()
            .skip(Math.max(0, history.steps().size() - LEAST_CALM_STEPS))
            .map(Innovations::residuals)
            .filter(step -> step.step() >= onsetStep && step.has(at))
            .mapToDouble(step -> step.residuals()[at])
            .average()
            .orElse(size);
    double doubt = BORDER_DOUBT * size / history.noise();
    return size + (mean - size) * doubt * doubt / (doubt * doubt + 1);
  }

  /** A reading less what would be expected of it without the open shifts of the level. */
  private static double gross(Residuals step, int at) {
    return step.residuals()[at] + step.adjustments().shifts()[0][at];
  }
}
