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
 * @param transform of the response, if any. The coefficients, the objective and the residual scale
 *     are then on its scale
 * @param forecasts the hop's new readings against what was expected, by time and then sensor; only
 *     the first quantile's fit has any
 * @param response the one that was fitted; null if the network has only one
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
    @Nullable String analyses,
    @Nullable Transform transform,
    List<Forecast> forecasts,
    @Nullable String response) {
  public Fit {
    terms = List.copyOf(terms);
    sensors = List.copyOf(sensors);
    forecasts = List.copyOf(forecasts);
  }

  /** A fit to a network's only response. */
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
      List<Sensor> sensors,
      @Nullable String analyses,
      @Nullable Transform transform,
      List<Forecast> forecasts) {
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
        analyses,
        transform,
        forecasts,
        null);
  }

  /** A fit to the response as it is. */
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
      List<Sensor> sensors,
      @Nullable String analyses) {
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
        analyses,
        null,
        List.of());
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
        json,
        transform,
        forecasts,
        response);
  }

  /** This fit with the given transform, or with none. */
  public Fit withTransform(@Nullable Transform scale) {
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
        analyses,
        scale,
        forecasts,
        response);
  }

  /** This fit with the given forecasts. */
  public Fit withForecasts(List<Forecast> given) {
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
        analyses,
        transform,
        given,
        response);
  }

  /** This fit, as that of one response among several, or of the only one. */
  public Fit withResponse(@Nullable String name) {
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
        analyses,
        transform,
        forecasts,
        name);
  }

  /**
   * The increasing function f of the response that was fitted. For {@code sqrt} it is sign(y) √|y|.
   * For {@code log} it is ln y from the floor c up, and ln c + asinh((y − c) / c) below.
   *
   * @param floor 0 for {@code sqrt}
   */
  public record Transform(Kind kind, double floor) {
    /** The square root. */
    public static final Transform SQRT = new Transform(Kind.SQRT, 0);

    /** Which function. */
    public enum Kind implements Labelled {
      LOG,
      SQRT
    }

    /** The logarithm, exact from this floor up. */
    public static Transform log(double floor) {
      return new Transform(Kind.LOG, floor);
    }

    /** A fitted quantile, such as the intercept, in the response's own unit. */
    public double toResponse(double fitted) {
      if (kind == Kind.SQRT) {
        return fitted * Math.abs(fitted);
      }
      double above = fitted - StrictMath.log(floor);
      return above >= 0 ? StrictMath.exp(fitted) : floor * (1 + StrictMath.sinh(above));
    }
  }

  /**
   * A term's coefficient, in the user's units.
   *
   * @param value the one coefficient of a global term, or the baseline of a local one
   * @param standardError NaN for a term that was left out, as constant or collinear in this window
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
