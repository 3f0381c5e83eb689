package io.driftmap.app.kafka;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;

/** Sleeps, and answers an interruption as Kafka's clients do. */
public final class Pause {
  private Pause() {}

  public static void of(Duration duration) {
    try {
      TimeUnit.NANOSECONDS.sleep(duration.toNanos());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
