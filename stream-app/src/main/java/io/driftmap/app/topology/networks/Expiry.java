package io.driftmap.app.topology.networks;

import io.driftmap.app.config.Durations;
import io.driftmap.app.config.Windowing;
import io.driftmap.app.topology.input.InputEnds;
import io.driftmap.app.topology.input.OffsetMarks;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides when a network has sent nothing for so long that it is forgotten. */
final class Expiry {
  /** One that never filled a window has learned nothing, and is often a mistyped name. */
  private static final Duration UNFILLED = Duration.ofDays(1);

  private final InputEnds ends;
  private final OffsetMarks marks;

  private long askedMs = System.currentTimeMillis();
  private long askedNanos = System.nanoTime();
  private InputEnds.@Nullable Snapshot snapshot;

  /** Every reading that was sent before this has arrived. A backlog must expire nothing. */
  private long readUpToMs;

  Expiry(InputEnds ends, OffsetMarks marks) {
    this.ends = ends;
    this.marks = marks;
  }

  /** Returns whether the input has been read up to a later moment than at the last call. */
  boolean advance() {
    snapshot = snapshot == null ? ends.since(askedNanos) : snapshot;
    if (snapshot == null || !marks.passedAll(snapshot)) {
      return false;
    }
    readUpToMs = askedMs;
    askedMs = System.currentTimeMillis();
    askedNanos = System.nanoTime();
    snapshot = null;
    return true;
  }

  /** Why the network has expired, if it has. */
  Optional<String> reason(Windowing window, NetworkEntry entry) {
    return limit(window, entry)
        .filter(limit -> readUpToMs - entry.heardMs > limit.toMillis())
        .map(limit -> "it has sent nothing for " + Durations.format(limit));
  }

  static Optional<Duration> limit(Windowing window, NetworkEntry entry) {
    Duration unfilled = Collections.max(List.of(UNFILLED, window.silence(), window.length()));
    return window
        .expiry()
        .map(set -> entry.spans(window.length()) ? set : Collections.min(List.of(set, unfilled)));
  }
}
