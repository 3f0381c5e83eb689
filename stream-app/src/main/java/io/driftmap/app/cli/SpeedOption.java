package io.driftmap.app.cli;

import io.driftmap.app.config.InputException;
import io.driftmap.app.kafka.Pace;
import io.driftmap.schemas.Observation;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --speed} option. */
final class SpeedOption {
  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Send X times as fast as the readings were taken; by default, at once.")
  @Nullable Double factor;

  void check() {
    if (factor != null && !(factor > 0)) {
      throw new InputException(
          "--speed must be more than 0; 3600 sends an hour of readings a second");
    }
  }

  Consumer<Observation> pace(Consumer<Observation> sink) {
    return factor == null ? sink : new Pace(factor, sink);
  }
}
