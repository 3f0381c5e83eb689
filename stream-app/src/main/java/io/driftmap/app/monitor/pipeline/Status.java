package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.monitor.state.StatusState;
import io.driftmap.schemas.StatusChanged;
import io.driftmap.schemas.StatusChanged.State;
import java.util.List;
import java.util.Optional;

/** A network's announced state. It is announced again only when the state or its cause changes. */
final class Status {
  private final String network;
  private State state;
  private String cause;

  Status(String network, StatusState announced) {
    this.network = network;
    this.state = announced.state();
    this.cause = announced.cause();
  }

  StatusState state(List<StatusState.Sampled> sampled) {
    return new StatusState(state, cause, sampled);
  }

  /**
   * Moves to a state.
   *
   * @param why what sets this cause apart from others, without the figures that {@code reason} may
   *     have
   */
  Optional<StatusChanged> become(State next, String why, String reason) {
    if (next == state && why.equals(cause)) {
      return Optional.empty();
    }
    state = next;
    cause = why;
    return Optional.of(restate(reason));
  }

  boolean isBecause(String why) {
    return cause.equals(why);
  }

  /** The present state, with something that the operator should know. */
  StatusChanged restate(String reason) {
    String verb = state == State.MONITORING ? "monitored" : state.label();
    String end = reason.endsWith(".") ? "" : ".";
    return new StatusChanged(
        state, reason, "Network " + network + " is " + verb + ": " + reason + end);
  }
}
