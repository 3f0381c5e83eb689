package io.driftmap.app.topology.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.metrics.stats.Rate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions against the rate meter that a broker's quota uses, on a simulated clock. */
class TransactionLimitTest {
  private static final int BATCH_BYTES = 128 * 1024;
  private static final long TIMEOUT_MS = 10_000;

  private final TransactionLimit limit = new TransactionLimit();

  @ParameterizedTest
  @ValueSource(ints = {200_000, 300_000, 500_000, 800_000, 2_000_000})
  void noTransactionOutlastsItsTimeUnderAQuota(int quota) {
    assertThat(longestMs(quota, limit::bytes)).isLessThan(TIMEOUT_MS);
  }

  @Test
  void underAFixedLimitSomeDo() {
    assertThat(longestMs(200_000, nowMs -> 768 * 1024)).isGreaterThan(TIMEOUT_MS);
  }

  @Test
  void withoutAQuotaItSoonReachesItsLargestAndFallsBackWhenIdle() {
    long nowMs = 0;
    for (; nowMs < 1000; nowMs += 25) {
      limit.committed(limit.bytes(nowMs), false, nowMs);
    }
    assertThat(limit.bytes(nowMs)).isEqualTo(768 * 1024);
    assertThat(limit.bytes(nowMs + 60_000)).isEqualTo(128 * 1024);
  }

  /** Bursts of full transactions, with pauses between them. */
  private long longestMs(int quota, LongUnaryOperator bytesAt) {
    MetricConfig window = new MetricConfig().samples(11).timeWindow(1, TimeUnit.SECONDS);
    Rate meter = new Rate();
    Random random = new Random(quota);
    long nowMs = 0;
    long longestMs = 0;
    for (int transaction = 0; transaction < 20_000; transaction++) {
      nowMs += random.nextInt(20) == 0 ? random.nextInt(30_000) : 20;
      long begunMs = nowMs;
      long bytes = bytesAt.applyAsLong(nowMs) + random.nextInt(BATCH_BYTES);
      for (long left = bytes; left > 0; left -= BATCH_BYTES) {
        meter.record(window, (double) Math.min(left, BATCH_BYTES), nowMs);
        double excess = Math.max(0, meter.measure(window, nowMs) / quota - 1);
        nowMs += (long) (excess * (double) meter.windowSize(window, nowMs));
      }
      limit.committed(bytes, nowMs > begunMs, nowMs);
      longestMs = Math.max(longestMs, nowMs - begunMs);
    }
    return longestMs;
  }
}
