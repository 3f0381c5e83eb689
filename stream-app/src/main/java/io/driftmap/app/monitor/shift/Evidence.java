package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Contrasts;
import io.driftmap.app.monitor.panel.Innovations;
import io.driftmap.app.monitor.panel.Roster;
import io.driftmap.app.monitor.shift.Regions.Region;

/**
 * One term's scores in one lane, summed over some steps, from which any region's follow. There are
 * two kinds. The level score multiplies the term by the residual. The contrast score multiplies
 * their differences between neighbours: it is much sharper, but blind to a shift of everything in a
 * term that is smooth in space.
 */
final class Evidence {
  static final int LEVEL = 0;
  static final int CONTRAST = 1;
  static final int KINDS = 2;

  /** By kind, then station. */
  final double[][] scores;

  /** By kind, then station: the information about a shift at that station alone. */
  final double[][] information;

  /** By edge: half the contrast information that is lost if both its ends shift. */
  final double[] shared;

  private final Roster roster;

  Evidence(Roster roster) {
    this.roster = roster;
    this.scores = new double[KINDS][roster.size()];
    this.information = new double[KINDS][roster.size()];
    this.shared = new double[roster.edges()];
  }

  void add(Innovations news, Contrasts contrasts, int lane, int term) {
    double[] x = news.term(term);
    double[] residuals = news.residuals(lane);
    double[] contrast = contrasts.scores(term);
    for (int at = 0; at < x.length; at++) {
      scores[LEVEL][at] += news.weight(at) * x[at] * residuals[at];
      scores[CONTRAST][at] += contrast[at];
      information[LEVEL][at] += news.weight(at) * x[at] * x[at];
    }
    for (int edge = 0; edge < shared.length; edge++) {
      int from = roster.from(edge);
      int to = roster.to(edge);
      double link = news.link(edge);
      information[CONTRAST][from] += link * x[from] * x[from];
      information[CONTRAST][to] += link * x[to] * x[to];
      shared[edge] += link * x[from] * x[to];
    }
  }

  double score(int kind, Region region) {
    return sum(scores[kind], region.stations());
  }

  /** The score that a unit shift of the whole region would give. */
  double information(int kind, Region region) {
    double alone = sum(information[kind], region.stations());
    double left = kind == LEVEL ? alone : alone - 2 * sum(shared, region.edges());
    // What remains of a term that is the same everywhere is rounding.
    return left > 1e-3 * alone ? left : 0;
  }

  private static double sum(double[] values, int[] chosen) {
    double sum = 0;
    for (int at : chosen) {
      sum += values[at];
    }
    return sum;
  }
}
