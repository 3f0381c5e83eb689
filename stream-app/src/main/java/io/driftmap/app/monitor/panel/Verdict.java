package io.driftmap.app.monitor.panel;

/**
 * A sensor's state changed.
 *
 * @param value in the response's unit: the offset of a drifting sensor, and otherwise 0
 */
public record Verdict(String sensor, Kind kind, double value) {

  /** What the sensor does now. */
  public enum Kind {
    STUCK,
    SPIKING,
    DRIFTING,
    /** It agrees with its neighbours again. */
    RECOVERED,
    /** It has differed for so long that its baseline is learned afresh. */
    ACCEPTED
  }
}
