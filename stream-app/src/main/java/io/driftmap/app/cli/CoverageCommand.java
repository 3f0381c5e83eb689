package io.driftmap.app.cli;

import static io.driftmap.app.fit.TextTable.fixed;

import io.driftmap.app.fit.TextTable;
import io.driftmap.simulator.paper.CoverageStudy;
import io.driftmap.simulator.paper.CoverageStudy.Coverage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code driftmap study coverage}. */
@Command(
    name = "coverage",
    description =
        "Counts how often intervals hold the truth, with independent and correlated errors.")
final class CoverageCommand implements Runnable {
  @Mixin Console console = new Console();
  @Mixin StudyOptions options = new StudyOptions();

  @Option(
      names = "--replicates",
      paramLabel = "N",
      description = "For each design; 200 by default.")
  int replicates = 200;

  @Override
  public void run() {
    StudyOptions.requireReplicates(replicates);
    Map<String, Coverage> results = new LinkedHashMap<>();
    try (ProgressMeter meter = new ProgressMeter(console, "coverage")) {
      Runnable step = meter.counting("fitting", replicates * CoverageStudy.SETTINGS.size());
      for (CoverageStudy.Setting setting : CoverageStudy.SETTINGS) {
        results.put(setting.name(), CoverageStudy.run(setting, replicates, options.seed, step));
      }
    }
    TextTable table =
        new TextTable(1, List.of("design", "all", "intercept", "global slopes", "local baselines"));
    results.forEach(
        (design, covered) ->
            table.add(
                List.of(
                    design,
                    percent(covered.all()),
                    percent(covered.intercept()),
                    percent(covered.global()),
                    percent(covered.local()))));
    options.print(console, results, table);
  }

  private static String percent(double share) {
    return fixed(100 * share, 1) + "%";
  }
}
