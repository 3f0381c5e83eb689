package io.driftmap.app.cli;

import picocli.CommandLine.Command;

/** The parent of the long measurements. */
@Command(
    name = "study",
    description = "Measures the methods and the monitor on data with a known truth.",
    subcommands = {
      AlertsCommand.class,
      AccuracyCommand.class,
      LucasCommand.class,
      CoverageCommand.class,
      ZonesCommand.class,
      RelevanceCommand.class,
      SpilloverCommand.class,
      CurveCommand.class,
    })
final class StudyCommand {}
