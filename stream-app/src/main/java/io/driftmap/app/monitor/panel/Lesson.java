package io.driftmap.app.monitor.panel;

import java.util.List;

/** What one scored step teaches: first to each station, then to the network's running figures. */
final class Lesson {
  private static final double NORMAL_QUARTILE = 0.6745;

  /** The unwhitened regression fades at this rate, to stay near the published fits. */
  private static final double PLAIN_KEPT = 0.99;

  private static final double LEAST_ROUGHNESS = 1e-6;

  private final Panel panel;
  private final Step step;
  private final Innovations news;
  private final List<Contrasts> contrasts;
  private final double[] x;
  private final double[] gain;
  private final double[] innovations;
  private final double[] means;
  private final int[] onRamp;
  private int stations;
  private int beyondQuartiles;
  private int compared;
  private double roughness;

  Lesson(Panel panel, Step step, Innovations news, List<Contrasts> contrasts) {
    this.panel = panel;
    this.step = step;
    this.news = news;
    this.contrasts = contrasts;
    this.x = new double[panel.units().width()];
    this.gain = new double[x.length];
    this.innovations = new double[panel.lanes()];
    this.onRamp = new int[panel.lanes()];
    this.means = new double[x.length];
    for (int at = 0, count = 0; at < step.readings.length; at++) {
      count += step.has(at) ? 1 : 0;
      for (int j = 1; j < means.length && step.has(at); j++) {
        means[j] += (panel.units().offCentre(step, at, j) - means[j]) / count;
      }
    }
  }

  void teach(int station, Baseline baseline) {
    tally(station, baseline);
    double trust = news.trusts[station];
    for (int j = 0; j < x.length; j++) {
      x[j] = trust * (news.terms[j][station] + panel.units().centre(j) * news.terms[0][station]);
    }
    for (int lane = 0; lane < innovations.length; lane++) {
      innovations[lane] = trust * news.residuals[lane][station];
    }
    baseline.learn(x, innovations, gain);
    double own = contrasts.get(0).roughness(station);
    if (!Double.isNaN(own)) {
      compared++;
      roughness += own;
      for (int j = 1; j < x.length; j++) {
        x[j] = panel.units().offCentre(step, station, j) - means[j];
      }
      double share = baseline.compared(own, x);
      for (int j = 1; j < x.length; j++) {
        double exposure = contrasts.get(0).exposure(j, station);
        baseline.exposure[j] += share * exposure;
        for (int lane = 0; lane < innovations.length && exposure > 0; lane++) {
          double score = contrasts.get(lane).scores(j)[station];
          baseline.bias[lane][j] += share * score / (baseline.exposure[j] + Baseline.BIAS_PRIOR);
        }
      }
    }
  }

  boolean taught() {
    return stations > 0;
  }

  /** Moves the running figures by this gain, and gives the network's new roughness. */
  double conclude(double usualRoughness, double share) {
    panel.units().follow(step, beyondQuartiles / (double) stations, share);
    for (int at = 0; at < onRamp.length; at++) {
      Lane lane = panel.lane(at);
      lane.density += share * (onRamp[at] / (double) stations - lane.density);
      lane.plain.fade(PLAIN_KEPT);
    }
    double now = compared == 0 ? usualRoughness : roughness / compared;
    return Math.max(LEAST_ROUGHNESS, usualRoughness + share * (now - usualRoughness));
  }

  private void tally(int station, Baseline baseline) {
    double noise = panel.units().noise();
    int offset = station * x.length;
    double trust = Innovations.trust(panel.units(), step.terms, step.terms, offset);
    System.arraycopy(step.terms, offset, x, 0, x.length);
    stations++;
    for (int at = 0; at < onRamp.length; at++) {
      Lane lane = panel.lane(at);
      double residual = step.residual(station, baseline.coefficients[at]);
      onRamp[at] += lane.onRamp(residual, noise) ? 1 : 0;
      beyondQuartiles += at == 0 && Math.abs(residual) > NORMAL_QUARTILE * noise ? 1 : 0;
      lane.plain.add(x, lane.influence(residual, noise), trust * trust);
    }
  }
}
