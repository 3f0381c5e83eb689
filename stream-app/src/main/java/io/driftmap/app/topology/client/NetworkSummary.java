package io.driftmap.app.topology.client;

import io.driftmap.schemas.Labelled;
import java.time.Instant;
import java.util.Optional;

/**
 * A running monitor's network.
 *
 * @param sensors those that keep its clock
 * @param waiting the readings that are far ahead of its clock
 * @param lastHop the end of the last hop that has closed
 * @param lastHeard when its last reading arrived, by the wall clock
 * @param problem why it is quarantined; otherwise empty
 */
public record NetworkSummary(
    String name,
    State state,
    int sensors,
    long waiting,
    Optional<Instant> lastHop,
    Instant lastHeard,
    String problem) {
  /** Stored by position, so new ones go last. */
  public enum State implements Labelled {
    ACTIVE,
    SILENT,
    QUARANTINED
  }
}
