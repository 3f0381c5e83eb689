package io.driftmap.simulator.scenario;

/** A scenario cannot be used. The message names the cause and the fix. */
public final class ScenarioException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ScenarioException(String message) {
    super(message);
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new ScenarioException(otherwise);
    }
  }
}
