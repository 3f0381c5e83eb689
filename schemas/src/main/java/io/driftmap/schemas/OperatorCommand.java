package io.driftmap.schemas;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operator tells a monitor, as {@code command.schema.json} describes.
 *
 * @param sensors null for the whole network
 * @param until the event time at which a silence ends; null for never
 * @param time the event time from which it acts; null for at once
 */
public record OperatorCommand(
    String network,
    Action action,
    @Nullable String incident,
    @Nullable List<String> sensors,
    @Nullable Instant until,
    @Nullable Instant time,
    @Nullable String by,
    @Nullable String note) {
  public OperatorCommand {
    sensors = sensors == null ? null : List.copyOf(sensors);
  }

  /** The same with this time, unless it has one. */
  public OperatorCommand dated(Instant actual) {
    return time != null
        ? this
        : new OperatorCommand(network, action, incident, sensors, until, actual, by, note);
  }

  /** What is asked. Later releases may add actions. */
  public enum Action implements Labelled {
    /** The incident is known, and pages no more unless it worsens. */
    ACKNOWLEDGE,
    /** The incident is the new normal. */
    ACCEPT,
    /** The incident is a false alert. */
    DISMISS,
    SILENCE,
    UNSILENCE,
    /** The sensors were serviced or moved, and are learned anew. */
    RECALIBRATED,
    /** The network starts afresh. */
    RESET,
    /** The network is deleted. */
    FORGET,
    /** The network leaves quarantine. */
    RESUME,
    /** The network takes over the state that {@code networks load} has sent ahead. */
    LOAD;

    /** Whether it is about one incident. */
    public boolean takesIncident() {
      return this == ACKNOWLEDGE || this == ACCEPT || this == DISMISS;
    }

    /** Whether it is about the network's whole state. */
    public boolean managesNetwork() {
      return this == RESET || this == FORGET || this == RESUME || this == LOAD;
    }
  }
}
