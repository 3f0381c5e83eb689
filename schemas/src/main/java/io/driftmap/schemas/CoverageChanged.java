package io.driftmap.schemas;

import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoefficientChanged.Outline;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sensors fell silent together, or came back.
 *
 * @param onset when the first reading was missed, or came again
 * @param sensors fewer than {@code sensorCount} if they would not fit a record
 * @param outline a region's outline
 * @param value the one column that they ceased or began to send, if they report otherwise
 */
public record CoverageChanged(
    String incident,
    State state,
    Instant onset,
    Extent extent,
    int sensorCount,
    List<String> sensors,
    @Nullable Outline outline,
    String summary,
    Severity severity,
    @Nullable String value)
    implements EventData, Located, Alert {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.coverage.changed";

  public CoverageChanged {
    sensors = List.copyOf(sensors);
    severity = Severity.orPage(severity);
  }

  /** About whole readings. */
  public CoverageChanged(
      String incident,
      State state,
      Instant onset,
      Extent extent,
      int sensorCount,
      List<String> sensors,
      @Nullable Outline outline,
      String summary,
      Severity severity) {
    this(incident, state, onset, extent, sensorCount, sensors, outline, summary, severity, null);
  }

  /** A page. */
  public CoverageChanged(
      String incident,
      State state,
      Instant onset,
      Extent extent,
      int sensorCount,
      List<String> sensors,
      @Nullable Outline outline,
      String summary) {
    this(incident, state, onset, extent, sensorCount, sensors, outline, summary, Severity.PAGE);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** Whether the sensors report. */
  public enum State implements Labelled {
    LOST,
    RESTORED
  }
}
