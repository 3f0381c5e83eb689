package io.driftmap.app.testing;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits for assertions to hold, long enough for a loaded machine. */
public final class Eventually {
  public static final Duration PATIENCE =
      Duration.ofSeconds(Long.getLong("driftmap.patienceSeconds", 180));

  private Eventually() {}

  public static void holds(ThrowingRunnable assertions) {
    Awaitility.await()
        .dontCatchUncaughtExceptions()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(200))
        .atMost(PATIENCE)
        .untilAsserted(assertions);
  }
}
