package io.driftmap.app.topology.transaction;

/**
 * How many bytes a transaction is filled to: about a second's worth of what the broker has lately
 * taken without throttling, as in TCP's slow start.
 *
 * <p>A broker allows a burst of ten seconds' quota. It then delays every request by the whole
 * excess, which does not shrink until the burst has left its window. So the time of a transaction
 * that meets the quota grows with the square of its size, and no warning comes before it.
 */
final class TransactionLimit {
  private static final long MIN_BYTES = 128 * 1024;
  private static final long MAX_BYTES = 768 * 1024;

  /** A broker's default quota window. */
  private static final double WINDOW_SECONDS = 10;

  /** An exponentially weighted mean over that window. */
  private double bytesASecond;

  private long asOfMs;

  /** The piece that fills a transaction comes on top of this. */
  long bytes(long nowMs) {
    return Math.max(MIN_BYTES, Math.min(MAX_BYTES, (long) rate(nowMs)));
  }

  void committed(long bytes, boolean throttled, long nowMs) {
    bytesASecond = throttled ? 0 : rate(nowMs) + bytes / WINDOW_SECONDS;
    asOfMs = nowMs;
  }

  private double rate(long nowMs) {
    return bytesASecond * Math.exp(Math.min(0, asOfMs - nowMs) / 1e3 / WINDOW_SECONDS);
  }
}
