package io.driftmap.app.kafka;

import io.driftmap.schemas.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes observations on no faster than a multiple of the rate at which they were taken. */
public final class Pace implements Consumer<Observation> {
  private final double speed;
  private final Consumer<Observation> sink;
  private @Nullable Instant first;
  private long startedNanos;

  /** At a speed of 3600, an hour of readings takes a second. */
  public Pace(double speed, Consumer<Observation> sink) {
    this.speed = speed;
    this.sink = sink;
  }

  @Override
  public void accept(Observation observation) {
    if (first == null) {
      first = observation.time();
      startedNanos = System.nanoTime();
    }
    double dueNanos = Duration.between(first, observation.time()).toMillis() * 1e6 / speed;
    Pause.of(Duration.ofNanos((long) (dueNanos - (double) (System.nanoTime() - startedNanos))));
    sink.accept(observation);
  }
}
