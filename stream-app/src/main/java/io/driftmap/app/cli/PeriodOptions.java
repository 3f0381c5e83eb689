package io.driftmap.app.cli;

import io.driftmap.app.config.InputException;
import java.time.Instant;
import picocli.CommandLine.Option;

/** The period that a command asks about. */
final class PeriodOptions {
  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      converter = ReplayCommand.Time.class,
      description = "The period's start, in UTC unless it has an offset.")
  Instant from = Instant.EPOCH;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TIME",
      converter = ReplayCommand.Time.class,
      description = "Its end, which is excluded.")
  Instant to = Instant.EPOCH;

  void check() {
    if (!from.isBefore(to)) {
      throw new InputException("--from must be before --to");
    }
  }
}
