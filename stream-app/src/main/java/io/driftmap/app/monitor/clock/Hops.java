package io.driftmap.app.monitor.clock;

import io.driftmap.app.config.Windowing;

/** The arithmetic of hops, in epoch milliseconds. A hop goes by the time at which it ends. */
public record Hops(long lengthMs, long hopMs, long graceMs) {
  /** Stands for no time and no hop. It is before all others, with room to add and subtract. */
  public static final long NONE = Long.MIN_VALUE / 2;

  public static Hops of(Windowing window) {
    return new Hops(window.length().toMillis(), window.hop().toMillis(), window.grace().toMillis());
  }

  /** The hop in which this time lies. */
  public long endMsAfter(long timeMs) {
    return (Math.floorDiv(timeMs, hopMs) + 1) * hopMs;
  }

  /** The last hop that is due when the clock shows this time. */
  public long dueEndMsAt(long timeMs) {
    return timeMs == NONE ? NONE : endMsAfter(timeMs - graceMs) - hopMs;
  }

  /** Where the window of this hop starts. */
  public long windowStartMs(long endMs) {
    return endMs - lengthMs;
  }
}
