package io.driftmap.app.monitor.output;

import io.driftmap.app.config.Values;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import java.util.List;

/** Hears what a monitor puts out, on the thread that drives it. */
@FunctionalInterface
public interface Listener {
  void event(Event event);

  /**
   * An event that answers the command which was filed with this ticket. The network's clock had
   * last come back from a jump to this hop, or {@code Hops.NONE}.
   */
  default void answered(String ticket, Event answer, long returnedMs) {
    event(answer);
  }

  /** A hop's fits come before its events. */
  default void fit(Fit fit) {}

  default void rejected(Refusal refusal) {}

  /** The readings that a hop refused. There may be as many as it has. */
  default void refused(List<Refusal> refusals) {
    refusals.forEach(this::rejected);
  }

  /** So many more readings were used, incomplete or replaced. */
  default void counted(Outcome outcome, int readings) {}

  /** A value was left out of its reading. */
  default void omitted(Values.Omission omission) {}
}
