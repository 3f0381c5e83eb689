package io.driftmap.solver.field;

import java.util.List;

/** The readings cannot determine the model. The message names the cause and the fix. */
public final class UnfittableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why there is no fit. */
  public enum Kind {
    /** There are no more readings than terms. */
    TOO_FEW_READINGS,
    /** A term takes one value only. */
    CONSTANT_TERM,
    /** A term is a linear combination of others. */
    COLLINEAR_TERMS,
    /** Some values are so far from the rest that the arithmetic breaks down. */
    EXTREME_VALUES
  }

  private final Kind kind;
  private final List<String> terms;

  UnfittableException(Kind kind, List<String> terms, String message) {
    super(message);
    this.kind = kind;
    this.terms = List.copyOf(terms);
  }

  /** The cause. */
  public Kind kind() {
    return kind;
  }

  /** The terms at fault, if any. */
  public List<String> terms() {
    return terms;
  }
}
