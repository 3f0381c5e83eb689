package io.driftmap.app.cli;

import picocli.CommandLine.Command;

/** The parent of the long measurements. A {@link StudyProvider} adds those of the papers. */
@Command(
    name = "study",
    description = "Measures the methods and the monitor on data with a known truth.",
    subcommands = AlertsCommand.class)
final class StudyCommand {}
