package io.driftmap.app.topology.networks;

import io.driftmap.app.topology.instance.Output;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Gives one task's networks their turns. A network is visited when it has readings, results or room
 * for a refit, so the cost follows the work and not the number of networks. Only those that the
 * {@code HopBarrier} holds are polled, in a bounded share of the time.
 */
final class Scheduler {
  /** The longest that a turn goes on publishing, and again starting refits. */
  private static final long SLICE_NANOS = Duration.ofMillis(20).toNanos();

  /** Polling the held networks takes at most one part in this many of the thread's time. */
  private static final int POLL_SHARE = 50;

  /** What may be fitted or await publishing at once. The largest refit's rows are not counted. */
  private static final int MAX_REFITS = 64;

  private static final long MAX_ROWS = 2_000_000;

  private final Networks networks;
  private final Output output;
  private final Set<Network> due = new LinkedHashSet<>();
  private final Set<Network> held = new LinkedHashSet<>();
  private final Set<Network> queued = new LinkedHashSet<>();
  private final Set<Network> fitting = new LinkedHashSet<>();
  private long nextPollNanos = System.nanoTime();

  Scheduler(Networks networks, Output output) {
    this.networks = networks;
    this.output = output;
  }

  /** Takes a network that may have work. */
  void wake(Network network) {
    due.add(network);
  }

  boolean isBusy(Network network) {
    return due.contains(network)
        || held.contains(network)
        || queued.contains(network)
        || fitting.contains(network);
  }

  boolean isIdle() {
    return due.isEmpty()
        && held.isEmpty()
        && queued.isEmpty()
        && fitting.isEmpty()
        && networks.deletions().isEmpty();
  }

  void tick() {
    fitting.removeIf(network -> !network.isFitting());
    fitting.stream().filter(Network::hasOutput).forEach(due::add);
    pollHeld();
    if (!due.isEmpty()
        || !networks.deletions().isEmpty()
        || (!queued.isEmpty() && hasRoomForRefit())) {
      ThreadTurns.take(
          this,
          output::hasRoom,
          () -> {
            serve(due, output::hasRoom, this::advance);
            fitting.removeIf(network -> !network.isFitting());
            serve(queued, this::hasRoomForRefit, this::beginRefit);
            networks.deletions().proceed(output::hasRoom);
          });
    } else {
      ThreadTurns.leave(this);
    }
  }

  private void pollHeld() {
    long startNanos = System.nanoTime();
    if (startNanos - nextPollNanos >= 0) {
      held.removeIf(network -> !networks.attempt(network, this::poll) || due.contains(network));
      nextPollNanos = startNanos + POLL_SHARE * (System.nanoTime() - startNanos);
    }
  }

  private void poll(Network network) {
    long releasedMs = network.monitor().clock().releasedMs();
    if (!network.release() || network.monitor().clock().releasedMs() != releasedMs) {
      due.add(network);
    }
  }

  /** Takes each of a queue's networks at most once. One that has more to do joins its back. */
  private void serve(Set<Network> queue, BooleanSupplier room, Consumer<Network> step) {
    long startNanos = System.nanoTime();
    for (int left = queue.size();
        left > 0 && System.nanoTime() - startNanos < SLICE_NANOS && room.getAsBoolean();
        left--) {
      Network network = queue.iterator().next();
      queue.remove(network);
      networks.attempt(network, step);
    }
  }

  private void advance(Network network) {
    if (network.collect()) {
      networks.changed(network);
    }
    if (network.release()) {
      held.add(network);
    }
    if (network.hasOutput()) {
      due.add(network);
    }
    if (!network.isFitting() && network.monitor().isBehind()) {
      queued.add(network);
    }
  }

  private void beginRefit(Network network) {
    if (network.begin()) {
      fitting.add(network);
    }
  }

  private boolean hasRoomForRefit() {
    LongSummaryStatistics rows =
        fitting.stream().mapToLong(Network::rowsInRefit).summaryStatistics();
    return rows.getCount() < MAX_REFITS && rows.getSum() - Math.max(0, rows.getMax()) < MAX_ROWS;
  }
}
