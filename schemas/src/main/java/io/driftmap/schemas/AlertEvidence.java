package io.driftmap.schemas;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an alert rests on.
 *
 * @param z the change in standard errors, as this network's past has calibrated them
 * @param needed the least that any alert needs, for as many sensors and steps
 * @param scatter for a change of slope
 */
public record AlertEvidence(double z, double needed, @Nullable Scatter scatter) {
  /**
   * A sample of the readings, each as a term's value and the response on the model's scale, with
   * the other terms taken out.
   *
   * @param pivot with {@code level}, the point at which the lines before and after cross
   * @param before empty if the change took long to show
   */
  public record Scatter(
      double pivot, double level, List<List<Double>> before, List<List<Double>> after) {
    public Scatter {
      before = List.copyOf(before);
      after = List.copyOf(after);
    }
  }
}
