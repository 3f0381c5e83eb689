package io.driftmap.schemas;

/** One sensor began or ceased to disagree with those around it. */
public record SensorChanged(String sensor, State state, String reason, String summary)
    implements EventData {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.sensor.changed";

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
