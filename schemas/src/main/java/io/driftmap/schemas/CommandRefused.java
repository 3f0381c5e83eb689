package io.driftmap.schemas;

/** An operator's command changed nothing. */
public record CommandRefused(OperatorCommand command, String reason, String summary)
    implements EventData, CommandAnswer {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.command.refused";

  @Override
  public String type() {
    return TYPE;
  }
}
