package io.driftmap.app.monitor.shift;

import java.util.List;

/**
 * When a shift began, and whether it stepped or drifted.
 *
 * @param step the index of the first shifted step, if it stepped
 * @param start the index at which it began; negative for a drift older than the steps
 */
record Timing(int step, int start, boolean gradual) {
  /** A ramp must last this long, and beat the step by this log likelihood. */
  private static final int SHORTEST_RAMP = 8;

  private static final double MARGIN = 0.5;

  /** Fits a step and a ramp, in the given direction, to the moments of consecutive steps. */
  static Timing of(List<Moments> series, Weights weights, double sign) {
    int size = series.size();
    int step = size - 1;
    double stepGain = 0;
    Moments tail = Moments.NONE;
    for (int at = size - 1; at >= 0; at--) {
      tail = tail.plus(series.get(at));
      double gain = gain(sign * tail.score(weights), tail.information(weights));
      if (gain > stepGain) {
        stepGain = gain;
        step = at;
      }
    }
    int start = step;
    double rampGain = stepGain + MARGIN;
    for (int from = -size; from <= size - SHORTEST_RAMP; from++) {
      double score = 0;
      double information = 0;
      for (int at = Math.max(0, from); at < size; at++) {
        int height = at - from + 1;
        score += height * series.get(at).score(weights);
        information += height * height * series.get(at).information(weights);
      }
      if (gain(sign * score, information) > rampGain) {
        rampGain = gain(sign * score, information);
        start = from;
      }
    }
    return new Timing(step, start, rampGain > stepGain + MARGIN);
  }

  private static double gain(double score, double information) {
    return score > 0 && information > 0 ? score * score / information / 2 : 0;
  }
}
