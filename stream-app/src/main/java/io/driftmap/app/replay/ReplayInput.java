package io.driftmap.app.replay;

import io.driftmap.app.monitor.Cue;
import io.driftmap.app.monitor.Driver;
import io.driftmap.schemas.Observation;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Readings and commands that can be replayed, as often as is wanted. */
@FunctionalInterface
public interface ReplayInput {
  /** Gives them all to a driver, but does not finish it. */
  void feed(Feeding feeding);

  /**
   * One pass.
   *
   * @param cues takes the commands, before any reading
   * @param restarts takes a network at the place of its next {@link Cue.Restart}
   */
  record Feeding(Consumer<Cue> cues, Consumer<Observation> readings, Consumer<String> restarts) {
    /** Straight to a driver, which rejects what is in the future as {@code run} would. */
    public static Feeding of(Driver driver) {
      Instant now = Instant.now();
      return new Feeding(
          driver::cue, observation -> driver.accept(observation, now), driver::restart);
    }

    public Feeding keeping(Predicate<Cue> someCues, Predicate<Observation> someReadings) {
      return new Feeding(
          cue -> {
            if (someCues.test(cue)) {
              cues.accept(cue);
            }
          },
          observation -> {
            if (someReadings.test(observation)) {
              readings.accept(observation);
            }
          },
          restarts);
    }
  }
}
