package io.driftmap.schemas;

import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoefficientChanged.Outline;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A response passed a limit that the operator set, or came back within it.
 *
 * @param name the threshold's, in the configuration
 * @param value the mean of the sensor that is furthest beyond the limit, or nearest to it
 * @param onset the start of the first mean that was beyond the limit, or within it again
 * @param sensors fewer than {@code sensorCount} if they would not fit a record
 */
public record ThresholdChanged(
    String incident,
    String name,
    State state,
    double value,
    double limit,
    Instant onset,
    Extent extent,
    int sensorCount,
    List<String> sensors,
    @Nullable Outline outline,
    String summary,
    Severity severity)
    implements EventData, Located, Alert {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.threshold.changed";

  public ThresholdChanged {
    sensors = List.copyOf(sensors);
    severity = Severity.orPage(severity);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** On which side of the limit the readings are. */
  public enum State implements Labelled {
    EXCEEDED,
    CLEARED
  }
}
