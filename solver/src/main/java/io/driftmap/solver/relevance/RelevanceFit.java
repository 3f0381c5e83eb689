package io.driftmap.solver.relevance;

import io.driftmap.solver.graph.Place;
import java.util.List;

/**
 * Local coefficients, which are exactly 0 where a term does not matter.
 *
 * @param terms with the intercept first
 * @param places those that have enough readings within the kernel's reach
 */
public record RelevanceFit(List<String> terms, Relevance.Bandwidth bandwidth, List<Local> places) {
  /**
   * The fit at one place, in the user's units and on the scale of the link.
   *
   * @param standardErrors as if the chosen terms had been known
   * @param constant the terms that do not vary around here, and so are given 0
   */
  public record Local(
      Place place,
      List<Double> coefficients,
      List<Double> standardErrors,
      List<String> constant,
      double lambda,
      double objective) {}

  /** The share of places where a term, by its index, is exactly 0. */
  public double zeroShare(int term) {
    return (double) places.stream().filter(place -> place.coefficients.get(term) == 0).count()
        / places.size();
  }
}
