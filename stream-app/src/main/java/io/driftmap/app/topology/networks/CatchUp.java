package io.driftmap.app.topology.networks;

import java.time.Duration;
import java.time.Instant;

/**
 * Tells a network's first warm-up on history from catching up after an outage. Both raise events
 * long after their time, but only the first is not timely.
 *
 * @param sinceMs the earliest time of an event that is timely
 */
record CatchUp(long sinceMs) {
  /**
   * History that is sent in parts, with restarts between, is no outage if it is older than this.
   */
  private static final Duration RECENT = Duration.ofDays(7);

  /**
   * For a network that is being opened.
   *
   * @param startedMs when the monitor first heard it; all that happened since is timely
   * @param resumes whether it had worked through its input before, so that what follows was missed
   */
  static CatchUp of(long startedMs, boolean resumes, long nowMs) {
    return new CatchUp(resumes ? Math.min(startedMs, nowMs - RECENT.toMillis()) : startedMs);
  }

  boolean includes(Instant time) {
    return time.toEpochMilli() >= sinceMs;
  }
}
