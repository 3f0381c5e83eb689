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
  private static final int MOST_ROUNDS = 40;

  /**
   * Solves the scores' equation. Bounded residuals understate a large shift, so the estimate is
   * taken out and what remains is scored again, with ever longer strides while that stays large.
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
    double error = Double.MAX_VALUE;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Stretch left =
          new Stretch(panel, lane, steps, new Shift(term, members, size.value, lift.value), -1);
      Moments own = lifted ? left.given(term, 0, members, weights) : left.total(term, members);
      Moments level = lifted ? left.given(0, term, members, weights) : Moments.NONE;
      error = own.error(weights);
      if (size.move(own.size(weights), error) + lift.move(level.size(weights), error) < 0.1) {
        break;
      }
    }
    return new Estimate(new Shift(term, members, size.value, lift.value), error);
  }

  double size() {
    return shift.size();
  }

  private static final class Search {
    double value;
    private double last;
    private double stride = 1;

    /** Moves on, and tells by how many standard errors. */
    double move(double remaining, double error) {
      if (remaining * last < 0) {
        stride = Math.abs(remaining) > Math.abs(last) / 2 ? stride / 3 : Math.min(1, stride);
      } else if (last != 0) {
        stride = Math.abs(remaining) > 0.6 * Math.abs(last) ? 2 * stride : Math.min(1, stride);
      }
      last = remaining;
      value += stride * remaining;
      return Math.abs(remaining) / error;
    }
  }
}
