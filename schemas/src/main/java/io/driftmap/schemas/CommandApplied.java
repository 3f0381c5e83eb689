package io.driftmap.schemas;

/** An operator's command took effect. The events that it causes follow. */
public record CommandApplied(OperatorCommand command, String summary)
    implements EventData, CommandAnswer {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.command.applied";

  @Override
  public String type() {
    return TYPE;
  }
}
