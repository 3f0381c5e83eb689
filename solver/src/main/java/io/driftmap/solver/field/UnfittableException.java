package io.driftmap.solver.field;

import java.util.List;
import java.util.function.Supplier;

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

  /** Runs a fit, and turns a breakdown of its arithmetic into a refusal. */
  static <T> T guard(Supplier<T> fit) {
    try {
      return fit.get();
    } catch (ArithmeticException e) {
      UnfittableException refusal =
          new UnfittableException(
              Kind.EXTREME_VALUES,
              List.of(),
              "the values span too wide a range to fit; remove the extreme ones, or standardize");
      refusal.initCause(e);
      throw refusal;
    }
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
