package io.driftmap.schemas;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One network's model at one quantile, fitted to the window that ends at {@code time}. The fitted
 * quantile is the sum over terms of coefficient × (value − centre), with 1 for the intercept.
 *
 * @param readings how many readings the fit used
 * @param residualScale the robust spread of the residuals, in the response's unit
 * @param sensors the window's sensors, in the order of their ids
 * @param analyses the results of the analyses that ran at this hop, as a compact JSON object by
 *     name; only the first quantile's fit has any
 */
public record Fit(
    String network,
    double quantile,
    Instant time,
    int readings,
    double objective,
    boolean converged,
    int iterations,
    double residualScale,
    List<Term> terms,
    List<Sensor> sensors,
    @Nullable String analyses) {

  public Fit {
    terms = List.copyOf(terms);
    sensors = List.copyOf(sensors);
  }

  /** A fit without analyses. */
  public Fit(
      String network,
      double quantile,
      Instant time,
      int readings,
      double objective,
      boolean converged,
      int iterations,
      double residualScale,
      List<Term> terms,
      List<Sensor> sensors) {
    this(
        network,
        quantile,
        time,
        readings,
        objective,
        converged,
        iterations,
        residualScale,
        terms,
        sensors,
        null);
  }

  /** This fit with the given analyses, or with none. */
  public Fit withAnalyses(@Nullable String json) {
    return new Fit(
        network,
        quantile,
        time,
        readings,
        objective,
        converged,
        iterations,
        residualScale,
        terms,
        sensors,
        json);
  }

  /**
   * A term's coefficient, in the user's units.
   *
   * @param value the one coefficient of a global term, or the baseline of a local one
   */
  public record Term(String name, Scope scope, double value, double standardError, double centre) {}

  /**
   * A sensor at its latest location.
   *
   * @param coefficients the whole coefficient of each local term here, in the order of the terms
   */
  public record Sensor(String id, Location location, List<Double> coefficients) {
    public Sensor {
      coefficients = List.copyOf(coefficients);
    }
  }
}
