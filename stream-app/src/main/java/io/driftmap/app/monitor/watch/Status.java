package io.driftmap.app.monitor.watch;

import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.schemas.StatusChanged;
import io.driftmap.schemas.StatusChanged.State;
import java.util.Optional;

/** A network's announced state. It is announced again only when the state or its cause changes. */
final class Status {
  private final String network;
  private State state = State.WARMING;
  private String cause = "";

  Status(String network) {
    this.network = network;
  }

  /**
   * Moves to a state.
   *
   * @param why what tells this cause from others, without the figures that {@code reason} may have
   */
  Optional<StatusChanged> become(State next, String why, String reason) {
    if (next == state && why.equals(cause)) {
      return Optional.empty();
    }
    state = next;
    cause = why;
    return Optional.of(restate(reason));
  }

  /** The present state, with something that the operator should know. */
  StatusChanged restate(String reason) {
    String verb = state == State.MONITORING ? "monitored" : state.label();
    String end = reason.endsWith(".") ? "" : ".";
    return new StatusChanged(
        state, reason, "Network " + network + " is " + verb + ": " + reason + end);
  }

  void save(MemoryWriter out) {
    out.text(state.name());
    out.text(cause);
  }

  void load(MemoryReader in) {
    state = in.choice(State.class);
    cause = in.text();
  }
}
