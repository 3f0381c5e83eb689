package io.driftmap.app.monitor.panel;

import org.jspecify.annotations.Nullable;

/**
 * What is new in one step: each trusted station's bounded residual and its terms, both less the
 * part that the step before predicts. A station that does not count has no weight.
 */
public final class Innovations {
  /** Terms more than this many spreads from their centre lower the weight of a reading. */
  private static final double FAR = 4;

  /** By station: Mallows's weight, which is under 1 where the terms are far out. */
  final double[] trusts;

  /** By station: the square of that, over the variance that the baseline's own error leads to. */
  final double[] weights;

  /** By term, then station; centred and whitened. */
  final double[][] terms;

  /** By lane, then station; whitened. */
  final double[][] residuals;

  /** By edge: the precision of the difference across it, or 0 if an end does not count. */
  final double[] links;

  /**
   * Whitens a step.
   *
   * @param previous the step before, where it is known
   * @param trial a shift to take out of both steps' responses first
   */
  public Innovations(Panel panel, Step step, @Nullable Step previous, @Nullable Shift trial) {
    Roster roster = panel.roster();
    int width = panel.units().width();
    trusts = new double[roster.size()];
    weights = new double[roster.size()];
    terms = new double[width][roster.size()];
    residuals = new double[panel.lanes()][roster.size()];
    links = new double[roster.edges()];
    double[] roughness = new double[roster.size()];
    double[] x = new double[width];
    double[] gain = new double[width];
    long start = panel.cadence().startOf(step.number);
    boolean adjacent = previous != null && previous.number == step.number - 1;
    for (int at = 0; at < roster.size(); at++) {
      Station station = roster.station(at);
      Baseline baseline = station.baseline;
      if (baseline != null && step.has(at) && station.health.trusts(start)) {
        Step lagged = adjacent && previous != null && previous.has(at) ? previous : step;
        whiten(panel, step, lagged, at, baseline, trial, x, gain);
        roughness[at] = Math.max(baseline.roughness, panel.roughness() / 4);
      }
    }
    for (int edge = 0; edge < links.length; edge++) {
      int from = roster.from(edge);
      int to = roster.to(edge);
      double weight = Math.min(weights[from], weights[to]);
      links[edge] = weight > 0 ? weight / (roughness[from] + roughness[to]) : 0;
    }
  }

  /** Whether the station's reading is evidence. */
  public boolean counts(int station) {
    return weights[station] > 0;
  }

  /** How much the station's reading counts, from 0 to 1. */
  public double weight(int station) {
    return weights[station];
  }

  /** A term's value at each station. The array is shared; do not change it. */
  public double[] term(int term) {
    return terms[term];
  }

  /** Each station's residual. The array is shared; do not change it. */
  public double[] residuals(int lane) {
    return residuals[lane];
  }

  /** The precision of the difference across an edge. */
  public double link(int edge) {
    return links[edge];
  }

  /** Leaves a station out. */
  public void drop(Roster roster, int station) {
    weights[station] = 0;
    for (int edge : roster.edgesAt(station)) {
      links[edge] = 0;
    }
  }

  /** Mallows's weight for a pair of readings whose terms begin at {@code offset}. */
  static double trust(Units units, double[] now, double[] then, int offset) {
    double farthest = FAR;
    for (int j = 1; j < units.width(); j++) {
      double centre = units.centre(j);
      double off =
          Math.max(Math.abs(now[offset + j] - centre), Math.abs(then[offset + j] - centre));
      farthest = Math.max(farthest, off / units.spread(j));
    }
    return FAR / farthest;
  }

  /** A reading with none before it is its own {@code lagged}, and is scaled as Prais-Winsten's. */
  private void whiten(
      Panel panel,
      Step step,
      Step lagged,
      int at,
      Baseline baseline,
      @Nullable Shift trial,
      double[] x,
      double[] gain) {
    Units units = panel.units();
    int offset = at * x.length;
    double persistence = panel.persistence();
    double lag = lagged == step ? 1 - Math.sqrt(1 - persistence * persistence) : persistence;
    double trust = trust(units, step.terms, lagged.terms, offset);
    for (int j = 0; j < x.length; j++) {
      x[j] = step.terms[offset + j] - lag * lagged.terms[offset + j];
    }
    trusts[at] = trust;
    weights[at] = 1 / (1 / (trust * trust) + baseline.leverage(x, gain));
    for (int j = 0; j < x.length; j++) {
      terms[j][at] = x[j] - units.centre(j) * x[0];
    }
    double shiftNow = trial == null ? 0 : trial.at(step, at, units);
    double shiftThen = trial == null ? 0 : trial.at(lagged, at, units);
    for (int lane = 0; lane < residuals.length; lane++) {
      double[] coefficients = baseline.coefficients[lane];
      Lane view = panel.lane(lane);
      double now = view.influence(step.residual(at, coefficients) - shiftNow, units.noise());
      double then = view.influence(lagged.residual(at, coefficients) - shiftThen, units.noise());
      residuals[lane][at] = now - lag * then;
    }
  }
}
