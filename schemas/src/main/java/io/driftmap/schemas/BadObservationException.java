package io.driftmap.schemas;

/** Says why a record is not an observation. It has no stack trace, since bad input is routine. */
public final class BadObservationException extends Exception {
  private static final long serialVersionUID = 1;

  private final Rejection.Reason reason;
  private final String explanation;

  public BadObservationException(Rejection.Reason reason, String explanation) {
    super(explanation, null, false, false);
    this.reason = reason;
    this.explanation = explanation;
  }

  public Rejection.Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return explanation;
  }
}
