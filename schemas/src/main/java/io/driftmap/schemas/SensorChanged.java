package io.driftmap.schemas;

import org.jspecify.annotations.Nullable;

/**
 * One sensor began or ceased to disagree with those around it.
 *
 * @param value the column that is, or was, at fault; null in an event of release 0.1.0
 */
public record SensorChanged(
    String sensor,
    State state,
    String reason,
    String summary,
    @Nullable String value,
    Severity severity)
    implements EventData, Alert {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.sensor.changed";

  public SensorChanged {
    severity = Severity.orPage(severity);
  }

  /** A page. */
  public SensorChanged(
      String sensor, State state, String reason, String summary, @Nullable String value) {
    this(sensor, state, reason, summary, value, Severity.PAGE);
  }

  /** A change that names no column. */
  public SensorChanged(String sensor, State state, String reason, String summary) {
    this(sensor, state, reason, summary, null);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** Whether a sensor's readings count as evidence of change. */
  public enum State implements Labelled {
    SUSPECT,
    NORMAL
  }
}
