package io.driftmap.app.monitor.change;

import io.driftmap.app.config.Tuning;
import io.driftmap.app.monitor.network.SensorGraph;
import io.driftmap.app.monitor.reference.Autoregression;
import io.driftmap.app.monitor.reference.Memory;
import io.driftmap.app.monitor.reference.Reference;
import io.driftmap.app.monitor.scan.Alarm;
import io.driftmap.app.monitor.scan.Channel;
import io.driftmap.app.monitor.scan.History;
import io.driftmap.app.monitor.scan.Scan;
import io.driftmap.solver.linalg.Vectors;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Keeps the {@link ChangeList}. At each step the strongest alarm becomes a change point and is
 * taken out of the history, and the scan is repeated until none is left, as in binary segmentation.
 * So a known change hides no other. A young change is estimated afresh as its readings accumulate.
 */
public final class Changes {
  private static final int MAX_POINTS_A_STEP = 8;

  /**
   * A change has its fringe looked for until it is this many steps old, and then when it is
   * revised.
   */
  private static final int FRINGE_STEPS = 6;

  /**
   * In standard errors: a change that is weaker when it is tested again has passed, or was chance.
   */
  private static final double MIN_REVISED_Z = 2.5;

  /** A change of scale by a half counts as the default {@code minEffect}, a quarter. */
  private static final double SCALE_UNIT = 4 * StrictMath.log(1.5);

  /** Sooner, a burst that is this network's habit would count as sure, since it is not bounded. */
  private static final int MIN_WEIGHED_STEPS = 4;

  /** A change covers the whole network if it has this share of the sensors. */
  private static final double WHOLE = 0.9;

  /**
   * In multiples of {@code acceptAfter}: the longest that a growing change stays open, and then how
   * long one is remembered.
   */
  private static final int MAX_OPEN = 4;

  private static final int REMEMBERED = 3;

  private final ChangeList list;
  private final Reference reference;
  private final History history;
  private final Scan scan;
  private final Locator locator;
  private final Estimator estimator;
  private final Recovery recovery;
  private final Limits limits;

  /**
   * What is worth a change.
   *
   * @param minEffect in noise scales per standard deviation of the term
   * @param acceptSteps how long one stands before it is the new normal
   */
  public record Limits(double minEffect, double acceptSteps, double stepMs) {}

  public Changes(
      ChangeList list,
      Reference reference,
      History history,
      Scan scan,
      Limits limits,
      Tuning tuning) {
    this.list = list;
    this.reference = reference;
    this.history = history;
    this.scan = scan;
    this.limits = limits;
    estimator = new Estimator(history, scan, reference.scaling());
    locator = new Locator(history, scan, estimator, tuning);
    recovery = new Recovery(reference, history, scan, list, limits.stepMs, tuning);
  }

  public double minEffect() {
    return limits.minEffect;
  }

  /** A size in the unit of {@code minEffect}. */
  public double effect(Channel channel, double size) {
    return channel.isCoefficient()
        ? size * reference.scaling().spread(channel.term()) / reference.noise()
        : size / SCALE_UNIT;
  }

  /**
   * Scans the history's new step, and brings the list up to date.
   *
   * @param alerting false while the scan is only to learn
   * @param doubted the sensors that may be about to show a fault
   */
  public void step(boolean alerting, IntPredicate doubted) {
    list.all.removeIf(change -> !history.holds(change.end));
    List<Alarm> alarms = scan.step(this::minSize);
    if (!alerting) {
      return;
    }
    boolean stale = false;
    for (Change change : list.all) {
      if (change.stands() && recovery.hasPassed(change)) {
        end(change);
        stale = true;
      }
    }
    Set<Change> revised = new HashSet<>();
    for (int round = 0; round < MAX_POINTS_A_STEP; round++, stale = true) {
      alarms = stale ? scan.again(this::minSize) : alarms;
      Alarm alarm =
          locator
              .choose(
                  alarms.stream()
                      .filter(one -> !mayBeEnd(one) && !isRestOfEnd(one) && !mayBeSlope(one))
                      .toList(),
                  doubted)
              .orElse(null);
      if (alarm == null) {
        break;
      }
      // An alarm beside a slope, or in another channel, may only show that a young change was
      // mistaken.
      list.all.stream()
          .filter(
              one -> isRevisable(one) && one.grown < history.latestStep() && !revised.contains(one))
          .filter(
              one ->
                  (one.channel.isSlope() || !one.channel.equals(alarm.channel()))
                      && one.touches(history.graph(), alarm.members()))
          .findFirst()
          .ifPresentOrElse(one -> revise(one, revised), () -> add(alarm));
      // What a change point cannot explain would only be found again.
      if (scan.test(alarm.channel(), alarm.steps(), alarm.members()).z() / alarm.z() > 0.9
          && revised.isEmpty()) {
        break;
      }
    }
    for (Change change : list.all) {
      if (isRevisable(change)
          && !change.members(history.graph()).isEmpty()
          && history.since(change.onset) >= change.reviseAt) {
        revise(change, revised);
      }
      if (change.stands()
          && !revised.contains(change)
          && history.latestStep() - change.onset < FRINGE_STEPS) {
        addFringe(change);
      }
      if (change.stands()) {
        weigh(change);
        age(change);
      }
    }
  }

  /** A slope is taken out sooner than it is told, or the calibration would learn its drift. */
  private double minSize(Channel channel) {
    return limits.minEffect / effect(channel, 1) / (channel.isSlope() ? 3 : 1);
  }

  /** While a change seems to be passing, an alarm against it waits for the verdict. */
  private boolean mayBeEnd(Alarm alarm) {
    return list.all.stream()
        .filter(
            one -> one.stands() && recovery.isLikely(one) && one.channel.equals(alarm.channel()))
        .anyMatch(
            one -> one.sign() * alarm.size() < 0 && one.touches(history.graph(), alarm.members()));
  }

  /** What a change's estimate lacked ends with it, and whitened that looks like a step back. */
  private boolean isRestOfEnd(Alarm alarm) {
    long onset = history.onset(alarm.steps());
    return list.all.stream()
        .filter(
            one ->
                !one.stands()
                    && one.channel.equals(alarm.channel())
                    && Math.abs(one.end - onset) <= 1)
        .anyMatch(
            one ->
                one.sign() * alarm.size() < 0
                    && Math.abs(alarm.size()) < Math.abs(one.peak)
                    && one.covers(history.graph(), alarm.members()));
  }

  /** What is missing from a young slope shows as a level, until it is revised. */
  private boolean mayBeSlope(Alarm alarm) {
    return alarm.channel().isLevel()
        && list.all.stream()
            .filter(one -> one.stands() && one.channel.isSlope() && history.holds(one.onset))
            .anyMatch(
                one ->
                    Math.abs(effect(Channel.LEVEL, alarm.size()))
                            < 1.5 * Math.abs(effect(one.channel, one.size))
                        && one.touches(history.graph(), alarm.members()));
  }

  private void add(Alarm alarm) {
    ChangePoint point = estimator.start(alarm, estimator.pivot(alarm));
    Optional<Change> earlier =
        list.all.stream()
            .filter(
                one ->
                    one.stands()
                        && one.channel.equals(alarm.channel())
                        && continues(one, point, alarm))
            .reduce((older, newer) -> newer);
    if (earlier.isPresent()) {
      extend(earlier.get(), point, alarm);
    } else {
      Change change = list.found(alarm.channel());
      change.duration = alarm.steps();
      change.margin = alarm.margin();
      begin(change, point, alarm);
    }
  }

  /**
   * Whether a point is part of a known change: its partial recovery, its return to what it had
   * been, or its growth while it was under way. Anything later is a change of its own.
   */
  private boolean continues(Change change, ChangePoint point, Alarm alarm) {
    SensorGraph graph = history.graph();
    double[] sizes = change.sizes(graph, history.latestStep());
    double standing =
        change.sign() * alarm.members().stream().mapToDouble(at -> sizes[at]).average().orElse(0);
    double size = change.sign() * point.size();
    double peak = Math.abs(change.peak);
    // A drift adds up while it is too slight to be told.
    boolean together =
        change.beganWith(point.onset, alarm.steps())
            || effect(change.channel, peak) < limits.minEffect;
    boolean inside =
        change.covers(graph, alarm.members())
            && (together || !change.whole || 2 * alarm.count() >= graph.size());
    if (size < 0) {
      return inside && -size <= 1.5 * standing;
    }
    int count = change.members(graph).cardinality();
    // A few sensors far off are no part of many that moved a little, nor the other way round.
    boolean alike =
        (size <= 3 * peak || 2 * alarm.count() >= count)
            && (3 * size >= peak || alarm.count() <= 2 * count);
    return (inside && 1.5 * standing < peak && standing + size <= 1.5 * peak)
        || (together && alike && change.touches(graph, alarm.members()));
  }

  private void begin(Change change, ChangePoint point, Alarm alarm) {
    int age = alarm.steps();
    change.price =
        Math.max(0, scan.test(alarm.channel(), age, alarm.members()).margin() - alarm.margin());
    change.channel = alarm.channel();
    change.onset = point.onset;
    change.pivot = estimator.pivot(alarm);
    change.members.clear();
    change.peak = Math.copySign(Double.MIN_NORMAL, point.size());
    change.whole = alarm.count() == history.graph().size();
    extend(change, point, alarm);
    change.reviseAt =
        age >= History.HEAD_STEPS ? 0 : Math.min(History.HEAD_STEPS, age + Math.max(2, age / 3));
    Memory before = history.memoryBefore(history.since(point.onset) - 1);
    int slowest = Autoregression.ORDER - 1;
    change.baseline =
        change.whole
            ? before.common()[slowest]
            : alarm.members().stream()
                .mapToDouble(at -> before.averages()[0][slowest][at])
                .average()
                .orElse(0);
  }

  private void extend(Change change, ChangePoint point, Alarm alarm) {
    SensorGraph graph = history.graph();
    change.points.add(point);
    change.reviseAt = point.onset == change.onset ? change.reviseAt : 0;
    change.onset = Math.min(change.onset, point.onset);
    estimator.polish(change, point, alarm);
    double[] sizes = change.sizes(graph, history.latestStep());
    if (change.sign() * point.size() > 0) {
      change.members.addAll(point.sensors);
      change.grown = history.latestStep();
      change.margin = Math.max(change.margin, alarm.margin());
      change.error = alarm.error();
    } else if (change.grown == history.latestStep() && alarm.count() < change.members.size()) {
      // These sensors never had the change that was just found.
      alarm.members().stream()
          .filter(at -> sizes[at] / change.peak < 0.25)
          .forEach(at -> change.members.remove(graph.id(at)));
    }
    change.whole = change.members.size() >= WHOLE * graph.size();
    change.size = change.members(graph).stream().mapToDouble(at -> sizes[at]).average().orElse(0);
    change.peak = change.sign() * Math.max(Math.abs(change.peak), change.sign() * change.size);
    change.share = 1;
    if (change.size / change.peak < 1 / 3.0) {
      recovery.presume(change, point.onset);
    }
  }

  private boolean isRevisable(Change change) {
    return change.stands()
        && change.reviseAt > 0
        && change.recovery == 0
        && history.holds(change.onset);
  }

  private void revise(Change change, Set<Change> revised) {
    revised.add(change);
    int steps = history.since(change.onset);
    List<ChangePoint> points = List.copyOf(change.points);
    change.points.clear();
    history.rescore(steps);
    Alarm same = scan.test(change.channel, steps, change.members(history.graph()));
    Alarm located = locator.relocate(same.withMargin(same.margin() - change.price));
    double level =
        change.channel.isSlope()
            ? Math.abs(scan.test(Channel.LEVEL, steps, same.members()).z())
            : 0;
    if (located.channel().equals(change.channel)
        && Math.max(located.z() * change.sign(), level) < MIN_REVISED_Z) {
      change.points.addAll(points);
      change.end = Math.min(history.latestStep(), change.onset + change.duration);
      history.rescore(steps);
    } else {
      long grown = change.grown;
      begin(change, estimator.start(located, estimator.pivot(located)), located);
      change.grown = grown;
      addFringe(change);
    }
  }

  /** A notice that lasts gathers evidence, and may come to be sure. */
  private void weigh(Change change) {
    int steps = history.since(change.onset);
    if (!change.isSure()
        && change.isSteady()
        && history.holds(change.onset)
        && steps >= MIN_WEIGHED_STEPS) {
      Alarm left = scan.test(change.channel, steps, change.members(history.graph()));
      if (Double.isFinite(left.error()) && (change.size + left.size()) * change.sign() > 0) {
        change.margin =
            Math.max(change.margin, scan.margin(left, change.size + left.size()) - change.price);
      }
    }
  }

  private void addFringe(Change change) {
    if (change.channel.isCoefficient() && !change.whole) {
      locator
          .fringe(change)
          .ifPresent(fringe -> extend(change, estimator.start(fringe, change.pivot), fringe));
    }
  }

  private void end(Change change) {
    double[] sizes = change.sizes(history.graph(), history.latestStep());
    Vectors.scale(sizes, -1);
    change.end = change.recovering;
    history.revise(change.channel, change.end, sizes);
  }

  /** Accepts a change that has stood for long, and in the end makes it part of the reference. */
  private void age(Change change) {
    long now = history.latestStep();
    double stood =
        Math.max((double) (now - change.grown), (double) (now - change.onset) / MAX_OPEN)
            / limits.acceptSteps;
    change.accepted |= stood >= 1;
    if (now - change.grown >= REMEMBERED * limits.acceptSteps) {
      // What was not taken out of the readings is not to be expected of them.
      double share =
          change.share < 0.7 && Math.abs(effect(change.channel, change.size)) > 3
              ? change.share
              : 1;
      change.points.forEach(point -> absorb(change, point, share));
      change.end = now + 1;
    }
  }

  private void absorb(Change change, ChangePoint point, double share) {
    for (int index = 0; index < point.sizes.length; index++) {
      double size = share * point.sizes[index];
      if (change.channel.isCoefficient()) {
        reference.shift(point.sensors.get(index), change.channel.term(), size, change.pivot);
      } else {
        reference.scale(
            point.sensors.get(index),
            StrictMath.exp(change.channel.kind() == Channel.Kind.SPREAD ? size : size / 2));
      }
    }
  }
}
