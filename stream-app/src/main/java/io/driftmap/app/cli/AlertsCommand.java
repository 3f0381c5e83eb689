package io.driftmap.app.cli;

import io.driftmap.app.study.AlertCase;
import io.driftmap.app.study.AlertStudy;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code driftmap study alerts}. */
@Command(name = "alerts", description = "Scores the monitor's alerts on every scenario.")
final class AlertsCommand implements Runnable {
  @Mixin Console console = new Console();
  @Mixin StudyOptions options = new StudyOptions();

  @Parameters(paramLabel = "CASE", description = "Only these cases.")
  List<String> names = List.of();

  @Option(names = "--replicates", paramLabel = "N", description = "Runs of each; 20 by default.")
  int replicates = 20;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "A folder with noaa-daily.csv.gz and molene.csv.gz, for the real cases.")
  @Nullable Path data;

  @Override
  public void run() {
    StudyOptions.requireReplicates(replicates);
    List<AlertCase> cases = AlertStudy.cases(names, data);
    long first = AlertStudy.FIRST_SEED + (options.seed - 1) * replicates;
    List<AlertStudy.Row> rows;
    try (ProgressMeter meter = new ProgressMeter(console, "alerts")) {
      Runnable tick = meter.counting("replaying", cases.size() * replicates);
      rows = cases.stream().map(one -> AlertStudy.run(one, first, replicates, tick)).toList();
    }
    options.print(console, rows, AlertStudy.table(rows));
  }
}
