package io.driftmap.app.monitor;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.OperatorCommand;
import java.time.Instant;

/** What a replay does about one command. */
public sealed interface Cue {
  String network();

  /**
   * A command that acts at this event time.
   *
   * @param returnedMs the hop to which the live clock had last come back by then. A jump from there
   *     or before passes the command's time too, but came before the command was given
   */
  record Timed(OperatorCommand command, Instant time, long returnedMs) implements Cue {
    public Timed(OperatorCommand command, Instant time) {
      this(command, time, Hops.NONE);
    }

    @Override
    public String network() {
      return command.network();
    }
  }

  /**
   * A live reset or forget, which {@link Driver#restart} repeats at its place in the input.
   *
   * @param lastHopMs the last hop that had closed
   */
  record Restart(OperatorCommand command, Instant time, long lastHopMs) implements Cue {
    @Override
    public String network() {
      return command.network();
    }
  }

  /** A live answer that no reading bears on, such as the refusal of a wrong token. */
  record Recorded(Event answer) implements Cue {
    @Override
    public String network() {
      return answer.subject();
    }
  }
}
