package io.driftmap.app.effect;

/** A period, without its end. */
record Span(long fromMs, long toMs) {
  long lengthMs() {
    return toMs - fromMs;
  }

  boolean holds(long timeMs) {
    return timeMs >= fromMs && timeMs < toMs;
  }
}
