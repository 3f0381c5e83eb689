package io.driftmap.schemas;

import java.time.Instant;
import java.util.Map;

/**
 * What one sensor reported at one time. A value that is missing is in neither map.
 *
 * @param numbers the numeric values, by name
 * @param labels the text values, by name
 */
public record Observation(
    String network,
    String sensor,
    Instant time,
    Location location,
    Map<String, Double> numbers,
    Map<String, String> labels) {

  /** The network of an observation that names none. */
  public static final String DEFAULT_NETWORK = "default";

  public Observation {
    numbers = Map.copyOf(numbers);
    labels = Map.copyOf(labels);
  }
}
