package io.driftmap.schemas;

/** The data of an event that answers an operator's command. */
public interface CommandAnswer {
  /** The whole command. If it had no time, it has that of this event. */
  OperatorCommand command();
}
