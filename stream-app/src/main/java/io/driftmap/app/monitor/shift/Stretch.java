package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Contrasts;
import io.driftmap.app.monitor.panel.Innovations;
import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.panel.Roster;
import io.driftmap.app.monitor.panel.Shift;
import io.driftmap.app.monitor.panel.Step;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Consecutive steps, scored in one lane against the baselines as they are now. */
final class Stretch {
  private final Panel panel;
  private final int lane;
  private final List<Step> steps;
  private final List<Innovations> news = new ArrayList<>();
  private final List<Contrasts> contrasts = new ArrayList<>();

  /**
   * Scores the steps. The first is not whitened by an earlier one, which a shift may not reach.
   *
   * @param trial a shift to take out first
   * @param without a station to leave out, or -1
   */
  Stretch(Panel panel, int lane, List<Step> steps, @Nullable Shift trial, int without) {
    this.panel = panel;
    this.lane = lane;
    this.steps = steps;
    Step previous = null;
    for (Step step : steps) {
      Innovations own = new Innovations(panel, step, previous, trial);
      if (without >= 0) {
        own.drop(panel.roster(), without);
      }
      news.add(own);
      contrasts.add(new Contrasts(panel, lane, own));
      previous = step;
    }
  }

  Stretch(Panel panel, int lane, List<Step> steps) {
    this(panel, lane, steps, null, -1);
  }

  List<Step> steps() {
    return steps;
  }

  Evidence evidence(int term) {
    Evidence evidence = new Evidence(panel.roster());
    for (int at = 0; at < steps.size(); at++) {
      evidence.add(news.get(at), contrasts.get(at), lane, term);
    }
    return evidence;
  }

  /** Each step's moments for a shift of this term at these stations. */
  List<Moments> series(int term, boolean[] members) {
    List<Moments> series = new ArrayList<>();
    for (int at = 0; at < steps.size(); at++) {
      series.add(moments(at, term, term, members));
    }
    return series;
  }

  Moments total(int term, boolean[] members) {
    return cross(term, term, members);
  }

  /** The first term's scores, with the information that the two terms share. */
  Moments cross(int term, int other, boolean[] members) {
    Moments total = Moments.NONE;
    for (int at = 0; at < steps.size(); at++) {
      total = total.plus(moments(at, term, other, members));
    }
    return total;
  }

  /** A term's moments when another may shift at the same stations too. */
  Moments given(int term, int other, boolean[] members, Weights weights) {
    Moments own = total(term, members);
    Moments rival = total(other, members);
    Moments both = cross(term, other, members);
    double information = rival.information(weights);
    double slope = information > 0 ? both.information(weights) / information : 0;
    return new Moments(
        own.levelScore() - slope * rival.levelScore(),
        own.contrastScore() - slope * rival.contrastScore(),
        left(own.levelInformation(), both.levelInformation(), rival.levelInformation(), slope),
        left(
            own.contrastInformation(),
            both.contrastInformation(),
            rival.contrastInformation(),
            slope));
  }

  /** The sum of squares of one signal less a multiple of another. */
  private static double left(double own, double both, double other, double slope) {
    return Math.max(0, own - 2 * slope * both + slope * slope * other);
  }

  private Moments moments(int step, int term, int other, boolean[] members) {
    Roster roster = panel.roster();
    Innovations now = news.get(step);
    double[] x = now.term(term);
    double[] z = now.term(other);
    double[] residuals = now.residuals(lane);
    double[] scores = contrasts.get(step).scores(term);
    double levelScore = 0;
    double contrastScore = 0;
    double level = 0;
    double contrast = 0;
    for (int at = 0; at < members.length; at++) {
      if (members[at]) {
        levelScore += now.weight(at) * x[at] * residuals[at];
        contrastScore += scores[at];
        level += now.weight(at) * x[at] * z[at];
        for (int edge : roster.edgesAt(at)) {
          int peer = roster.across(edge, at);
          contrast += now.link(edge) * x[at] * (z[at] - (members[peer] ? z[peer] : 0));
        }
      }
    }
    return new Moments(
        levelScore, contrastScore, level, term == other ? Math.max(0, contrast) : contrast);
  }
}
