package io.driftmap.solver.curve;

import io.driftmap.solver.regression.Estimate;
import java.util.List;

/**
 * Coefficients along a regime.
 *
 * @param terms the intercept, and the terms that are not the regime
 * @param bandwidth the kernel's reach, for each regime variable
 * @param points the grid's points that have enough readings within that reach
 */
public record CurveFit(List<String> terms, List<Double> bandwidth, List<Point> points) {
  /** The local fit at one value of the regime, with a coefficient for each term. */
  public record Point(List<Double> at, List<Estimate> coefficients, double objective) {}
}
