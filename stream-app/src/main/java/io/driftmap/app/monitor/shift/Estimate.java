package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.panel.Shift;
import io.driftmap.app.monitor.panel.Step;
import java.util.List;

/**
 * A shift's size in one lane, against the baselines as they are now.
 *
 * @param error the size's standard error
 */
record Estimate(Shift shift, double error) {
  private static final int MOST_STRIDES = 40;
  private static final int ROUNDS = 5;

  /**
   * Solves the scores' equation. Bounded residuals understate a large shift, so the estimate is
   * taken out and what remains is scored again. While most residuals are at their bound only the
   * level scores still point the way, and are followed with ever longer strides.
   *
   * @param lifted whether the intercept shifts along with this term
   */
  static Estimate of(
      Panel panel,
      int lane,
      List<Step> steps,
      int term,
      boolean[] members,
      boolean lifted,
      Weights weights) {
    Search size = new Search();
    Search lift = new Search();
    Weights levelOnly = new Weights(weights.level(), 0);
    double error = Double.MAX_VALUE;
    for (int round = 0, strides = 0; round < ROUNDS; ) {
      Stretch left =
          new Stretch(panel, lane, steps, new Shift(term, members, size.value, lift.value), -1);
      Moments slope = left.total(term, members);
      Moments level = lifted ? left.total(0, members) : Moments.NONE;
      if (round == 0
          && strides++ < MOST_STRIDES
          && (far(slope, levelOnly, panel.units().effect(term))
              || far(level, levelOnly, panel.units().effect(0)))) {
        size.stride(slope.size(levelOnly) / (lifted ? 2 : 1));
        lift.stride(level.size(levelOnly) / 2);
        continue;
      }
      slope = lifted ? left.given(term, 0, members, weights) : slope;
      level = lifted ? left.given(0, term, members, weights) : level;
      // Strides that never arrived mean that no such shift explains the readings.
      error = strides > MOST_STRIDES ? Double.MAX_VALUE : slope.error(weights);
      double moved = size.step(slope.size(weights)) + lift.step(level.size(weights));
      round = moved < error / 10 ? ROUNDS : round + 1;
    }
    return new Estimate(new Shift(term, members, size.value, lift.value), error);
  }

  double size() {
    return shift.size();
  }

  private static boolean far(Moments left, Weights weights, double unit) {
    return Math.abs(left.size(weights)) > Math.max(1.2 * unit, 3 * left.error(weights));
  }

  private static final class Search {
    double value;
    private double direction;
    private double stride = 1;
    private boolean bracketed;
    private double last;
    private double damping = 1;

    /** Doubles the stride until it overshoots, and halves it from then on. */
    void stride(double remaining) {
      bracketed |= remaining * direction < 0;
      stride = bracketed ? Math.max(1, stride / 2) : (direction == 0 ? 1 : 2 * stride);
      direction = remaining;
      value += stride * remaining;
    }

    /** Takes a plain step, damped once it has overshot, and gives its length. */
    double step(double remaining) {
      damping *= remaining * last < 0 ? 0.5 : 1;
      last = remaining;
      value += damping * remaining;
      return Math.abs(damping * remaining);
    }
  }
}
