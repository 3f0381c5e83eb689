package io.driftmap.app.topology.input;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.clock.NetworkClock;
import java.time.Duration;
import java.util.BitSet;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Holds a network's hops back until no input partition can have more for them.
 *
 * <p>A partition lets a hop go when the network's readings on it have passed the hop, or when it is
 * idle: it has been read up to where it ended some time <em>after</em> the hop was first wanted.
 * That rests on offsets, so neither a backlog nor a stalled instance can look like idleness.
 *
 * <p>A network that is keyed by its name has one partition, so the others' backlogs do not hold it.
 * Only its first hop waits a moment for them, since clients of two kinds hash a key differently.
 */
public final class HopBarrier {
  /** A producer that spreads a network over partitions may fill one this much after another. */
  private static final long SPREAD_NANOS = Duration.ofSeconds(3).toNanos();

  private final InputEnds ends;
  private final OffsetMarks marks;
  private final BitSet heard = new BitSet();
  private boolean keyed;
  private OptionalLong firstWantedNanos = OptionalLong.empty();
  private long waitingForMs = Hops.NONE;
  private long notBeforeNanos;
  private InputEnds.@Nullable Snapshot snapshot;

  public HopBarrier(InputEnds ends, OffsetMarks marks) {
    this.ends = ends;
    this.marks = marks;
  }

  public void heard(int partition, boolean keyedByNetwork) {
    heard.set(partition);
    keyed = keyedByNetwork;
  }

  /** Releases what it can, and returns whether more is wanted. */
  public boolean release(NetworkClock clock, long nowNanos) {
    long releaseMs = clock.wantedMs();
    if (releaseMs <= clock.releasedMs()) {
      waitingForMs = Hops.NONE;
      return false;
    }
    firstWantedNanos = OptionalLong.of(firstWantedNanos.orElse(nowNanos));
    if (keyed
        && clock.isOnOnePartition()
        && nowNanos - firstWantedNanos.getAsLong() >= SPREAD_NANOS) {
      clock.release(releaseMs);
      return false;
    }
    // What is waited for is past what is wanted if the clock has gone back.
    if (waitingForMs <= clock.releasedMs() || waitingForMs > releaseMs) {
      waitingForMs = releaseMs;
      notBeforeNanos = nowNanos + (keyed && clock.isOnOnePartition() ? 0 : SPREAD_NANOS);
      snapshot = null;
      heard.clear();
    }
    snapshot = snapshot == null ? ends.since(notBeforeNanos) : snapshot;
    boolean allAnswered = true;
    for (int partition = 0; partition < ends.partitions(); partition++) {
      long allowedMs = clock.vouchedMsBy(partition);
      boolean read = snapshot != null && marks.passed(snapshot, partition);
      boolean busy = heard.get(partition) && clock.reliesOn(partition);
      allAnswered &= read || allowedMs >= waitingForMs;
      releaseMs =
          Math.min(releaseMs, read && !busy ? Math.max(allowedMs, waitingForMs) : allowedMs);
    }
    clock.release(releaseMs);
    if (allAnswered) {
      // Either it is done, or a partition was busy and has to be watched afresh.
      waitingForMs = Hops.NONE;
    }
    return clock.wantedMs() > clock.releasedMs();
  }
}
