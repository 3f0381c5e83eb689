package io.driftmap.app.concurrent;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Keeps what goes on happening from being said every time. Any thread may ask. */
public final class RepeatLimit {
  private final long everyNanos;
  private final Map<String, Long> saidAtNanos = new HashMap<>();

  public RepeatLimit(Duration every) {
    everyNanos = every.toNanos();
  }

  /** Whether to speak of this subject now. There must be few subjects, since each is remembered. */
  public synchronized boolean isDue(String subject) {
    long nowNanos = System.nanoTime();
    Long lastNanos = saidAtNanos.get(subject);
    boolean due = lastNanos == null || nowNanos - lastNanos > everyNanos;
    if (due) {
      saidAtNanos.put(subject, nowNanos);
    }
    return due;
  }
}
