package io.driftmap.app.explain;

import io.driftmap.schemas.Labelled;

/** Why nothing was reported. */
public enum Cause implements Labelled {
  /** Under half of the readings came. */
  MISSING,
  MUTED,
  /** Alerts had not begun. */
  WARMING,
  /** The sensors were left out for a fault. */
  SUSPECT,
  /** An earlier incident was still open there. */
  INCIDENT,
  /** This network often departs so far. */
  USUAL,
  /** A test passed, but the change did not last, or had no clear border or term. */
  UNCONFIRMED,
  /** It is under {@code minEffect}, or is lost in the noise. */
  SMALL
}
