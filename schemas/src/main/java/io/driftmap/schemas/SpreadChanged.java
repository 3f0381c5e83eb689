package io.driftmap.schemas;

import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoefficientChanged.Outline;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The readings' scatter about their expected values grew or shrank. It is a robust standard
 * deviation, on the model's scale.
 *
 * @param onset the start of the first hop that the change affects
 * @param sensors a region's sensors; fewer than {@code sensorCount} if they would not fit a record
 * @param outline a region's outline
 * @param evidence null in a recovery, and in an event of an earlier release
 * @param recovery true if it tells that a change has been undone; otherwise null
 */
public record SpreadChanged(
    String incident,
    double before,
    double after,
    Instant onset,
    Extent extent,
    int sensorCount,
    @Nullable List<String> sensors,
    @Nullable Outline outline,
    String summary,
    Severity severity,
    @Nullable AlertEvidence evidence,
    @Nullable Boolean recovery)
    implements EventData, Located, Alert {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.spread.changed";

  public SpreadChanged {
    sensors = sensors == null ? null : List.copyOf(sensors);
    severity = Severity.orPage(severity);
  }

  /** One without its evidence. */
  public SpreadChanged(
      String incident,
      double before,
      double after,
      Instant onset,
      Extent extent,
      int sensorCount,
      @Nullable List<String> sensors,
      @Nullable Outline outline,
      String summary,
      Severity severity) {
    this(
        incident,
        before,
        after,
        onset,
        extent,
        sensorCount,
        sensors,
        outline,
        summary,
        severity,
        null,
        null);
  }

  /** A page. */
  public SpreadChanged(
      String incident,
      double before,
      double after,
      Instant onset,
      Extent extent,
      int sensorCount,
      @Nullable List<String> sensors,
      @Nullable Outline outline,
      String summary) {
    this(
        incident,
        before,
        after,
        onset,
        extent,
        sensorCount,
        sensors,
        outline,
        summary,
        Severity.PAGE);
  }

  @Override
  public String type() {
    return TYPE;
  }
}
