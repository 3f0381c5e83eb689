package io.driftmap.app.topology.networks;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Shares a stream thread among its tasks and its input. Kafka Streams punctuates tasks in a fixed
 * order, so the first could fill every transaction; and while punctuations are due, it reads only
 * one record between them.
 */
final class ThreadTurns {
  private static final ThreadLocal<ThreadTurns> OWN = ThreadLocal.withInitial(ThreadTurns::new);

  /** A longer turn leaves half as long again to the input. */
  private static final long SHORT_TURN_NANOS = Duration.ofMillis(10).toNanos();

  private final Set<Scheduler> waiting = new LinkedHashSet<>();

  private long restUntilNanos = System.nanoTime();

  private ThreadTurns() {}

  /** Does a task's work if the transaction has room and no other task has waited longer. */
  static void take(Scheduler task, BooleanSupplier room, Runnable work) {
    ThreadTurns turns = OWN.get();
    long startNanos = System.nanoTime();
    turns.waiting.add(task);
    if (startNanos - turns.restUntilNanos >= 0
        && room.getAsBoolean()
        && turns.waiting.iterator().next().equals(task)) {
      turns.waiting.remove(task);
      work.run();
      long tookNanos = System.nanoTime() - startNanos;
      turns.restUntilNanos =
          tookNanos > SHORT_TURN_NANOS ? System.nanoTime() + tookNanos / 2 : startNanos;
    }
  }

  /** Gives up the place of a task that no longer asks. */
  static void leave(Scheduler task) {
    OWN.get().waiting.remove(task);
  }
}
