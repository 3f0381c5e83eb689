package io.driftmap.schemas;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** An enum constant that messages spell in lower case. */
public interface Labelled {
  /** The constant's name in Java. */
  String name();

  /** The constant's name in messages. */
  @JsonValue
  default String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
