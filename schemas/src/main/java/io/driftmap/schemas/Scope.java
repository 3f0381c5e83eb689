package io.driftmap.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Whether a term has one coefficient for the whole network, or a field of them. */
public enum Scope {
  GLOBAL,
  LOCAL,
  /** No decision has been announced yet. */
  UNKNOWN;

  /** The name used in messages. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
