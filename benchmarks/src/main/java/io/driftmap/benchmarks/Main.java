package io.driftmap.benchmarks;

import io.driftmap.benchmarks.alerts.AlertsBench;
import io.driftmap.benchmarks.files.FilesBench;
import io.driftmap.benchmarks.replay.ReplayBench;
import io.driftmap.benchmarks.solver.SolverBench;
import io.driftmap.benchmarks.stream.StreamBench;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code driftmap bench} command. */
@Command(
    name = "driftmap bench",
    description = "Measures speed and memory.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    subcommands = {
      SolverBench.class,
      AlertsBench.class,
      StreamBench.class,
      FilesBench.class,
      ReplayBench.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    if (args.length == 0 || !args[0].equals("bench")) {
      // The application finds the papers' studies in this jar.
      io.driftmap.app.cli.Main.main(args);
      return;
    }
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    System.exit(new CommandLine(new Main()).execute(Arrays.copyOfRange(args, 1, args.length)));
  }
}
