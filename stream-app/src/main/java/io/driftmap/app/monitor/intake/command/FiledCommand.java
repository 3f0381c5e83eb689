package io.driftmap.app.monitor.intake.command;

import io.driftmap.schemas.OperatorCommand;

/**
 * A command that waits for its turn between two hops.
 *
 * @param ticket names the record that it came in, for whoever awaits the answer
 * @param afterMs the last hop that closes before it acts
 * @param timeMs the event time at which it does
 * @param atOnce whether it need not wait for the clock to get there
 * @param answered whether it has acted before, in hops that were undone
 */
public record FiledCommand(
    long number,
    String ticket,
    OperatorCommand command,
    long afterMs,
    long timeMs,
    boolean atOnce,
    boolean answered) {}
