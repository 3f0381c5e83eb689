package io.driftmap.schemas;

import org.jspecify.annotations.Nullable;

/** Whether an alert is worth waking for. */
public enum Severity implements Labelled {
  /** Sure, large enough to matter, and not one sensor's ordinary trouble. */
  PAGE,
  /** It can wait for the morning. */
  NOTICE;

  /** The higher of the two. */
  public Severity max(Severity other) {
    return this == PAGE ? this : other;
  }

  /** Earlier releases wrote no severity, and all their alerts were pages. */
  static Severity orPage(@Nullable Severity stored) {
    return stored == null ? PAGE : stored;
  }
}
