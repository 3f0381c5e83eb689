package io.driftmap.solver.field;

/** Hears how far a fit has come. It may be called from several threads, but by one at a time. */
@FunctionalInterface
public interface Progress {
  /** Hears nothing. */
  Progress NONE = (stage, fraction) -> {};

  /** Reports the current stage, and an estimate from 0 to 1, never falling, of the share done. */
  void update(String stage, double fraction);
}
