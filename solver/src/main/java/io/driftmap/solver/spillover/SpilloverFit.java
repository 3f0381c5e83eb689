package io.driftmap.solver.spillover;

import io.driftmap.solver.regression.Estimate;
import java.util.List;
import java.util.Map;

/**
 * A spatial quantile autoregression.
 *
 * @param coefficients the intercept, the lag and the terms, at each quantile; standard errors are
 *     the unpenalised fit's
 * @param gamma the penalty's multiplier, as {@link Spillover} takes it
 */
public record SpilloverFit(
    List<Double> quantiles,
    Map<String, List<Estimate>> coefficients,
    double gamma,
    double objective) {
  /** A term's coefficient at each quantile. */
  public List<Double> values(String term) {
    return coefficients.getOrDefault(term, List.of()).stream().map(Estimate::value).toList();
  }

  /** Whether a term's coefficient differs between any two quantiles. */
  public boolean varies(String term) {
    return values(term).stream().distinct().count() > 1;
  }
}
