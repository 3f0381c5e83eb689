package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.SensorGraph;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The score U = Σ a'Qe and the information I = Σ a'Qa for a shift of one term that began so many
 * steps ago, in parts from which any region's follow. The signature a is the term, whitened as the
 * residuals are, except at the onset, when the step before had no shift to subtract.
 */
final class Evidence {
  /** What is left of a term that is the same everywhere is rounding, below this share. */
  private static final double ROUNDING = 1e-3;

  /** Since the onset, the latest included. */
  final int steps;

  /** By sensor. */
  final double[] scores;

  /** The information at a sensor alone, from its edges and from its ridge. */
  final double[] linked;

  final double[] ridged;

  /** Half the information that is lost if both ends of an edge shift; empty if none ever is. */
  final double[] shared;

  /** For the whole network: U and I from its mean, then from the differences between sensors. */
  final double[] whole;

  /** No evidence yet. */
  Evidence(int sensors, int edges) {
    steps = 0;
    scores = new double[sensors];
    linked = new double[sensors];
    ridged = new double[sensors];
    shared = new double[edges];
    whole = new double[4];
  }

  private Evidence(Evidence sums, int steps) {
    this.steps = steps;
    scores = sums.scores.clone();
    linked = sums.linked.clone();
    ridged = sums.ridged.clone();
    shared = sums.shared.clone();
    whole = sums.whole.clone();
  }

  /**
   * The evidence in these innovations, which stand for the history's latest steps.
   *
   * @param horizons in steps, ascending; the result has one for each
   */
  static List<Evidence> of(History history, List<Innovations> steps, int term, int... horizons) {
    SensorGraph graph = history.graph();
    List<Evidence> all = new ArrayList<>();
    Evidence later = new Evidence(graph.size(), graph.edges());
    int last = history.steps().size() - 1;
    double[] now = history.centred(term, last);
    for (int back = 0; all.size() < horizons.length; back++) {
      Innovations step = steps.get(steps.size() - 1 - back);
      boolean differs = differs(step, now);
      if (back + 1 == horizons[all.size()]) {
        Evidence sinceOnset = new Evidence(later, back + 1);
        sinceOnset.add(graph, step, now, Vectors.dot(step.shares(), now), differs);
        all.add(sinceOnset);
      }
      if (all.size() < horizons.length) {
        double[] before = history.centred(term, last - back - 1);
        later.add(graph, step, whiten(step, now, before), whitenMean(step, now, before), differs);
        now = before;
      }
    }
    return all;
  }

  /**
   * The evidence in scores that are independent between sensors and steps.
   *
   * @param contrast whether the sensors' scores are to be taken less the network's mean
   * @param adder calls {@link #addAlone} for the step so many before the latest
   */
  static List<Evidence> independent(
      int[] horizons, int sensors, boolean contrast, BiConsumer<Integer, Evidence> adder) {
    List<Evidence> all = new ArrayList<>();
    Evidence sums = new Evidence(sensors, 0);
    for (int back = 0; all.size() < horizons.length; back++) {
      adder.accept(back, sums);
      if (back + 1 == horizons[all.size()]) {
        Evidence sinceOnset = new Evidence(sums, back + 1);
        double mean = contrast ? new Moments(sums.whole[0], sums.whole[1]).size() : 0;
        Vectors.addScaled(sinceOnset.scores, -mean, sums.ridged);
        all.add(sinceOnset);
      }
    }
    return all;
  }

  void addAlone(int sensor, double score, double information) {
    scores[sensor] += score;
    ridged[sensor] += information;
    whole[0] += score;
    whole[1] += information;
  }

  /** The sum of some sensors' independent scores. */
  Moments total(boolean[] members) {
    return IntStream.range(0, members.length)
        .filter(at -> members[at])
        .mapToObj(at -> new Moments(scores[at], ridged[at]))
        .reduce(new Moments(0, 0), Moments::plus);
  }

  /** Those of the horizons that the history's evidence reaches back to. */
  static int[] within(History history, int[] horizons) {
    List<Innovations> steps = history.steps();
    int first = 0;
    while (first < steps.size() && steps.get(first).commonWeight() == 0) {
      first++;
    }
    int reach = steps.size() - first;
    return Arrays.stream(horizons).filter(horizon -> horizon <= reach).toArray();
  }

  static double[] whiten(Innovations step, double[] now, double[] before) {
    double[] whitened = new double[now.length];
    for (int at = 0; at < now.length; at++) {
      whitened[at] = now[at] - step.ownLag(at) * before[at];
    }
    return whitened;
  }

  static double whitenMean(Innovations step, double[] now, double[] before) {
    return Vectors.dot(step.shares(), now) - step.commonLag() * Vectors.dot(step.shares(), before);
  }

  /** The evidence for a region against the rest. */
  Moments of(SensorGraph graph, boolean[] members) {
    double outside = 1 - (double) Segmentation.count(members) / members.length;
    double score = 0;
    double information = 0;
    for (int at = 0; at < members.length; at++) {
      score += members[at] ? scores[at] : 0;
      information += members[at] ? linked[at] + outside * ridged[at] : 0;
    }
    for (int edge = 0; edge < shared.length; edge++) {
      information -= members[graph.from(edge)] && members[graph.to(edge)] ? 2 * shared[edge] : 0;
    }
    return new Moments(score, information);
  }

  /** Whether a term differs between the sensors that count. */
  private static boolean differs(Innovations step, double[] values) {
    int[] counted = step.counted();
    for (int at : counted) {
      if (values[at] != values[counted[0]]) {
        return true;
      }
    }
    return false;
  }

  private void add(SensorGraph graph, Innovations step, double[] a, double mean, boolean differs) {
    double[] links = step.links();
    double[] ridges = step.ridges();
    double[] around = step.neighbourLinks();
    double[] pulls = step.scores();
    double[] linkedTerm = new double[a.length];
    double alone = 0;
    double score = 0;
    double ridgeSum = 0;
    double ridgeMean = 0;
    for (int at = 0; at < a.length; at++) {
      linkedTerm[at] = a[at] * links[at];
      double link = a[at] * linkedTerm[at] * around[at];
      double ridge = a[at] * a[at] * ridges[at];
      scores[at] += a[at] * pulls[at];
      linked[at] += link;
      ridged[at] += ridge;
      score += a[at] * pulls[at];
      alone += link + ridge;
      ridgeSum += ridges[at];
      ridgeMean += ridges[at] * a[at];
    }
    double lost = ridgeSum > 0 ? ridgeMean * ridgeMean / ridgeSum : 0;
    lost += 2 * graph.addEdgeProducts(shared, linkedTerm);
    double common = mean * step.commonWeight();
    whole[0] += common * step.common();
    whole[1] += common * common;
    if (differs && alone - lost > ROUNDING * alone) {
      whole[2] += score;
      whole[3] += alone - lost;
    }
  }
}
