package io.driftmap.schemas;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A term's coefficient moved, over the whole network or in a region. Coefficients are in the user's
 * units, and are means over the sensors concerned.
 *
 * @param interval the 95% interval of {@code after}, taking {@code before} as known
 * @param effect the change in robust residual scales per standard deviation of the term
 * @param quantiles every monitored quantile at which the change shows, {@code quantile} included
 * @param onset the start of the first hop that the change affects
 * @param sensorCount how many sensors the change covers
 * @param sensors a region's sensors; fewer than {@code sensorCount} if they would not fit a record
 * @param outline a region's outline
 * @param incident the incident that it is part of; null in an event of release 0.1.0
 * @param evidence null in a recovery, and in an event of an earlier release
 * @param recovery true if it tells that a change has been undone; otherwise null
 */
public record CoefficientChanged(
    String term,
    double quantile,
    double before,
    double after,
    Interval interval,
    double effect,
    List<Double> quantiles,
    Instant onset,
    Pace pace,
    Extent extent,
    int sensorCount,
    @Nullable List<String> sensors,
    @Nullable Outline outline,
    String summary,
    @Nullable String incident,
    Severity severity,
    @Nullable AlertEvidence evidence,
    @Nullable Boolean recovery)
    implements EventData, Located, Alert {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.coefficient.changed";

  public CoefficientChanged {
    quantiles = List.copyOf(quantiles);
    sensors = sensors == null ? null : List.copyOf(sensors);
    severity = Severity.orPage(severity);
  }

  /** One without its evidence. */
  public CoefficientChanged(
      String term,
      double quantile,
      double before,
      double after,
      Interval interval,
      double effect,
      List<Double> quantiles,
      Instant onset,
      Pace pace,
      Extent extent,
      int sensorCount,
      @Nullable List<String> sensors,
      @Nullable Outline outline,
      String summary,
      @Nullable String incident,
      Severity severity) {
    this(
        term,
        quantile,
        before,
        after,
        interval,
        effect,
        quantiles,
        onset,
        pace,
        extent,
        sensorCount,
        sensors,
        outline,
        summary,
        incident,
        severity,
        null,
        null);
  }

  /** A page. */
  public CoefficientChanged(
      String term,
      double quantile,
      double before,
      double after,
      Interval interval,
      double effect,
      List<Double> quantiles,
      Instant onset,
      Pace pace,
      Extent extent,
      int sensorCount,
      @Nullable List<String> sensors,
      @Nullable Outline outline,
      String summary,
      @Nullable String incident) {
    this(
        term,
        quantile,
        before,
        after,
        interval,
        effect,
        quantiles,
        onset,
        pace,
        extent,
        sensorCount,
        sensors,
        outline,
        summary,
        incident,
        Severity.PAGE);
  }

  /** A change that is part of no incident. */
  public CoefficientChanged(
      String term,
      double quantile,
      double before,
      double after,
      Interval interval,
      double effect,
      List<Double> quantiles,
      Instant onset,
      Pace pace,
      Extent extent,
      int sensorCount,
      @Nullable List<String> sensors,
      @Nullable Outline outline,
      String summary) {
    this(
        term,
        quantile,
        before,
        after,
        interval,
        effect,
        quantiles,
        onset,
        pace,
        extent,
        sensorCount,
        sensors,
        outline,
        summary,
        null);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** The ends of a confidence interval. */
  public record Interval(double lower, double upper) {}

  /** Whether the coefficient stepped or drifted. */
  public enum Pace implements Labelled {
    ABRUPT,
    GRADUAL
  }

  /** How much of the network changed. */
  public enum Extent implements Labelled {
    NETWORK,
    REGION
  }

  /**
   * A GeoJSON MultiPolygon, in the network's own coordinates.
   *
   * @param coordinates polygons, of rings, of positions, of x and y
   */
  public record Outline(String type, List<List<List<List<Double>>>> coordinates) {
    public Outline {
      coordinates = List.copyOf(coordinates);
    }
  }
}
