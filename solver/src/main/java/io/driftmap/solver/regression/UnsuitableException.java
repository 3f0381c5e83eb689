package io.driftmap.solver.regression;

/** The readings do not suit an analysis. The message names the cause and the fix. */
public final class UnsuitableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnsuitableException(String message) {
    super(message);
  }
}
