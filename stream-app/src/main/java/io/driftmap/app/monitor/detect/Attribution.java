package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.app.monitor.detect.ShiftFit.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns an alarm into the likeliest account of it: which term, which sensors, and since when. */
final class Attribution {
  /** In deviance: what a slope must explain beyond the level, and a lift beyond its slope alone. */
  private static final double SLOPE_COST = 4;

  private static final double LIFT_COST = 16;

  /** In deviance, for each share of the network more: a change is likelier on the smaller side. */
  private static final double MAJORITY_COST = 20;

  /** A shift is the whole network's if the rest of it moved by this share of a region's. */
  private static final double EVERYWHERE = 1 / 3.0;

  /** In residual scales: a larger shift places the border no better. */
  private static final double CLEAR = 2.5;

  /** Likewise: a shift that each sensor shows by itself, whatever its neighbours do. */
  private static final double OBVIOUS = 8;

  /** In deviance: how much worse than the best an onset may fit, and still be plausible. */
  private static final double PLAUSIBLE = 4;

  /** In deviance: a step that the shift explains by this much is part of it. */
  private static final double PLAIN = 25;

  private static final int BORDER_ROUNDS = 3;

  private final History history;
  private final List<Scan> scans;

  /** The last fit of an account, which each stage of settling may ask for again. */
  private @Nullable ShiftFit fitted;

  private @Nullable Key fittedKey;

  @SuppressWarnings("ArrayRecordComponent") // A set of members is never changed, only replaced.
  private record Key(int term, boolean lifted, int steps, boolean[] members) {}

  int term;
  boolean lifted;
  boolean[] members;
  int steps;

  /** The fewest steps for which the shift may plausibly have lasted. */
  int leastSteps;

  /** How much worse, in deviance, the best account with another term is. */
  double margin = Double.POSITIVE_INFINITY;

  Attribution(History history, List<Scan> scans, int term, boolean[] members, int steps) {
    this.history = history;
    this.scans = scans;
    this.term = term;
    this.members = members;
    this.steps = steps;
  }

  /** Settles the term, the extent, the onset and the border in turn, and fits the result. */
  ShiftFit settle() {
    chooseTerm();
    chooseExtent();
    chooseOnset();
    boolean[] scanned = members;
    ShiftFit fit = fit();
    for (int round = 0; round < BORDER_ROUNDS && !whole(); round++) {
      boolean[] refined = refine(fit, scanned);
      if (Arrays.equals(refined, members) || Segmentation.count(refined) == 0) {
        break;
      }
      members = refined;
      chooseOnset();
      fit = fit();
    }
    return fit;
  }

  boolean whole() {
    return Segmentation.count(members) == members.length;
  }

  /** The threshold that this account would have had to pass in the scan. */
  double threshold() {
    return threshold(members);
  }

  List<Residuals> residuals() {
    List<Innovations> all = history.steps();
    return all.subList(all.size() - steps, all.size()).stream()
        .map(Innovations::residuals)
        .toList();
  }

  /** Fits the present account. */
  private ShiftFit fit() {
    Key key = new Key(term, lifted, steps, members);
    if (fitted == null || !key.equals(fittedKey)) {
      fitted = fit(residuals(), members);
      fittedKey = key;
    }
    return fitted;
  }

  /** Fits the present term, and its lift if it has one, to each of these sets of sensors. */
  ShiftFit fit(List<Residuals> residuals, boolean[]... sets) {
    return new ShiftFit(history, residuals, columns(term, lifted, sets), variances(sets[0]));
  }

  Variances variances(boolean[] set) {
    return scans.get(term).variances(set, steps);
  }

  private double threshold(boolean[] set) {
    Scan scan = scans.get(term);
    int horizon = scan.horizonOf(steps);
    int kind = Scan.classOf(Segmentation.count(set), set.length);
    double threshold = scan.threshold(kind, horizon);
    return kind == Scan.DIFFERENCES
        ? Math.min(threshold, scan.threshold(Scan.MEAN, horizon))
        : threshold;
  }

  void chooseTerm() {
    boolean[][] sets =
        whole()
            ? new boolean[][] {members}
            : new boolean[][] {members, Segmentation.complement(members)};
    Variances variances = variances(members);
    double best = Double.POSITIVE_INFINITY;
    for (int rival = 0; rival < scans.size() && scans.size() > 1; rival++) {
      double alone = deviance(rival, false, sets, variances);
      double withLift = rival == 0 ? alone : deviance(rival, true, sets, variances) + LIFT_COST;
      double cost = Math.min(alone, withLift) + (rival == 0 ? 0 : SLOPE_COST);
      margin = cost < best ? best - cost : Math.min(margin, cost - best);
      if (cost < best) {
        best = cost;
        term = rival;
        lifted = withLift < alone;
      }
    }
  }

  private double deviance(int of, boolean withLift, boolean[][] sets, Variances variances) {
    return new ShiftFit(history, residuals(), columns(of, withLift, sets), variances).deviance;
  }

  /** Across a border, a rise on one side looks like a fall on the other, or like both moving. */
  private void chooseExtent() {
    if (whole()) {
      return;
    }
    boolean[] rest = Segmentation.complement(members);
    boolean[] all = Segmentation.complement(new boolean[members.length]);
    double[] sizes = fit(residuals(), members, rest).sizes;
    double ratio = sizes[0] / sizes[1];
    if (Math.min(ratio, 1 / ratio) >= EVERYWHERE
        && Math.abs(fit(residuals(), all).z(0)) >= threshold(all)) {
      members = all;
    } else if (fit(residuals(), rest).deviance
            + MAJORITY_COST * (2.0 * Segmentation.count(rest) / rest.length - 1)
        < fit().deviance) {
      members = rest;
    }
  }

  private void chooseOnset() {
    ShiftFit fit = fit();
    int column = fit.leading();
    Onsets onsets =
        new Onsets(history, history.steps(), fit.columns.get(column), variances(members));
    double sign = Math.signum(fit.sizes[column]);
    int given = steps;
    steps = onsets.likeliest(sign);
    // Bounded scores favour a long weak shift over a short plain one.
    if (steps > given && fit().gain() < fit.gain() - PLAIN) {
      steps = given;
    }
    double best = onsets.since(steps).z();
    leastSteps =
        IntStream.rangeClosed(1, steps)
            .filter(
                recent ->
                    sign * onsets.since(recent).z()
                        >= Math.sqrt(Math.max(0, best * best - PLAUSIBLE)))
            .findFirst()
            .orElse(steps);
    // Scores are bounded, so they blur the onset of a shift that is plain at every step.
    int all = history.steps().size();
    while (steps < all && fit.gainAt(all - steps - 1) > PLAIN) {
      leastSteps = ++steps;
    }
  }

  private boolean[] refine(ShiftFit fit, boolean[] scanned) {
    int column = fit.leading();
    int of = fit.columns.get(column).term();
    if (Math.abs(fit.sizes[column]) > OBVIOUS * history.unitEffect(of)) {
      return fit.showing(column);
    }
    // Residuals are bounded, so a sensor on the wrong side shows no more than this.
    double size = Math.min(Math.abs(fit.sizes[column]), CLEAR * history.unitEffect(of));
    return Segmentation.refine(
        history.graph(),
        Evidence.of(history, fit.left, of, steps).get(0),
        members,
        scanned,
        Math.copySign(size, fit.sizes[column]),
        variances(members).own());
  }

  private static List<Column> columns(int of, boolean withLift, boolean[][] sets) {
    List<Column> columns = new ArrayList<>();
    Arrays.stream(sets).forEach(set -> columns.add(new Column(of, set)));
    Arrays.stream(sets).filter(set -> withLift).forEach(set -> columns.add(new Column(0, set)));
    return columns;
  }
}
