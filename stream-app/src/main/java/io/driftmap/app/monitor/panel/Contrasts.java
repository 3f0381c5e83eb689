package io.driftmap.app.monitor.panel;

/**
 * One lane's residuals as differences between neighbours, in which the weather that they share
 * cancels. A term's effect between neighbours often differs from its effect over time, so the
 * network's usual one is taken out, and each station's usual departure from that.
 */
public final class Contrasts {
  /** Differences are cut at this many standard deviations. */
  private static final double BOUND = 4;

  /** By term, then station: the term times the weighted differences from the neighbours. */
  private final double[][] scores;

  /** By station: half its mean square difference from its neighbours; NaN if it has none. */
  private final double[] roughness;

  /** By station: the summed precision of its edges. */
  private final double[] links;

  /** By term, then station: the term less the station's climate, which its intercept allows for. */
  private final double[][] anomalies;

  private final double[] differences;
  private final Panel panel;
  private final int lane;
  private final Innovations news;

  public Contrasts(Panel panel, int lane, Innovations news) {
    this.panel = panel;
    this.lane = lane;
    this.news = news;
    Roster roster = panel.roster();
    double[] slopes = panel.lane(lane).contrast.solve();
    double[] left = news.residuals[lane].clone();
    anomalies = new double[slopes.length][left.length];
    double[] usual = new double[left.length];
    for (int at = 0; at < left.length; at++) {
      Baseline baseline = roster.station(at).baseline;
      for (int j = 1; baseline != null && j < slopes.length; j++) {
        anomalies[j][at] = news.terms[j][at] - baseline.climate[j] * news.terms[0][at];
        usual[at] += slopes[j] * anomalies[j][at];
        left[at] -= (slopes[j] + baseline.bias[lane][j]) * anomalies[j][at];
      }
    }
    double bound = BOUND * panel.lane(lane).reach();
    double[] pull = new double[roster.size()];
    int[] degrees = new int[roster.size()];
    links = new double[roster.size()];
    roughness = new double[roster.size()];
    differences = new double[roster.edges()];
    for (int edge = 0; edge < roster.edges(); edge++) {
      double link = news.links[edge];
      if (link > 0) {
        int from = roster.from(edge);
        int to = roster.to(edge);
        double raw = left[from] - left[to];
        double difference = raw * raw * link <= bound * bound ? raw : cut(raw, bound, link);
        differences[edge] = difference + usual[from] - usual[to];
        pull[from] += link * difference;
        pull[to] -= link * difference;
        double square = difference * difference * Math.min(news.weights[from], news.weights[to]);
        roughness[from] += square;
        roughness[to] += square;
        links[from] += link;
        links[to] += link;
        degrees[from]++;
        degrees[to]++;
      }
    }
    scores = new double[slopes.length][roster.size()];
    for (int at = 0; at < roster.size(); at++) {
      roughness[at] /= 2 * degrees[at];
      for (int j = 0; j < slopes.length; j++) {
        scores[j][at] = news.terms[j][at] * pull[at];
      }
    }
  }

  /** Each station's score for a term; its mean is 0 while nothing changes. The array is shared. */
  public double[] scores(int term) {
    return scores[term];
  }

  /** The information about a shift of a term at this station alone. */
  double exposure(int term, int station) {
    return news.terms[term][station] * news.terms[term][station] * links[station];
  }

  /** Adds this step, with a weight, to the network's usual effects between neighbours. */
  void learnSlopes(double weight) {
    Roster roster = panel.roster();
    RunningRegression usual = panel.lane(lane).contrast;
    double[] x = new double[scores.length];
    for (int edge = 0; edge < roster.edges(); edge++) {
      if (news.links[edge] > 0) {
        for (int j = 1; j < x.length; j++) {
          x[j] = anomalies[j][roster.from(edge)] - anomalies[j][roster.to(edge)];
        }
        usual.add(x, differences[edge], weight * news.links[edge]);
      }
    }
  }

  double roughness(int station) {
    return roughness[station];
  }

  private static double cut(double difference, double bound, double link) {
    return Math.copySign(bound / Math.sqrt(link), difference);
  }
}
