package io.driftmap.schemas;

/** What a monitor can tell about a network changed. */
public record StatusChanged(State state, String reason, String summary) implements EventData {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.status.changed";

  @Override
  public String type() {
    return TYPE;
  }

  /** What a monitor can tell about a network. */
  public enum State implements Labelled {
    /** It is still learning what is normal, and reports no change. */
    WARMING,
    /** It reports changes. */
    MONITORING,
    /** Too few readings arrive. */
    STARVED,
    /** Readings arrive, but the model cannot be fitted to them. */
    FAILING
  }
}
