package io.driftmap.schemas;

import java.time.Instant;

/**
 * What a sensor read, against what was expected of it from the past alone and without any open
 * incident. All values are in the response's own unit.
 *
 * @param time the start of the step, over whose readings {@code observed} is the mean
 * @param expected NaN, as the band is, while the sensor or its network is new, and while it is
 *     muted
 * @param lower with {@code upper}, the band that should hold 95% of its readings
 * @param use whether the model took it. A later forecast for the same sensor and time is a
 *     correction, which keeps the band unless it has one
 */
public record Forecast(
    String sensor,
    Location location,
    Instant time,
    float observed,
    float expected,
    float lower,
    float upper,
    Use use) {
  /** One that was used. */
  public Forecast(
      String sensor,
      Location location,
      Instant time,
      float observed,
      float expected,
      float lower,
      float upper) {
    this(sensor, location, time, observed, expected, lower, upper, Use.USED);
  }

  /** What stands once a later forecast of the same reading has come. */
  public Forecast correctedBy(Forecast later) {
    return Float.isNaN(later.expected)
        ? new Forecast(
            sensor, later.location, time, later.observed, expected, lower, upper, later.use)
        : later;
  }

  /** Whether a reading was used, or why not. */
  public enum Use implements Labelled {
    USED,
    /** It lacks one of the terms. */
    INCOMPLETE,
    MUTED,
    SUSPECT
  }
}
