package io.driftmap.benchmarks.study;

import static io.driftmap.app.fit.TextTable.fixed;

import io.driftmap.app.cli.Console;
import io.driftmap.app.cli.ProgressMeter;
import io.driftmap.app.cli.StudyOptions;
import io.driftmap.app.fit.TextTable;
import io.driftmap.simulator.paper.CoverageStudy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
    Map<String, CoverageStudy.Result> all = new LinkedHashMap<>();
    try (ProgressMeter meter = new ProgressMeter(console, "coverage")) {
      Runnable step = meter.counting("fitting", replicates * CoverageStudy.SETTINGS.size());
      for (CoverageStudy.Setting setting : CoverageStudy.SETTINGS) {
        all.put(setting.name(), CoverageStudy.measure(setting, replicates, options.seed, step));
      }
    }
    TextTable table =
        new TextTable(
            1,
            List.of(
                "design",
                "all",
                "intercept",
                "global slopes",
                "local baselines",
                "fields",
                "new places"));
    Map<String, Map<String, Double>> results = new LinkedHashMap<>();
    all.forEach(
        (design, covered) -> {
          Map<String, Double> shares = new LinkedHashMap<>();
          shares.put("all", covered.baselines().all());
          shares.put("intercept", covered.baselines().intercept());
          shares.put("global", covered.baselines().global());
          shares.put("local", covered.baselines().local());
          shares.put("fields", covered.fields());
          shares.put("predictions", covered.predictions());
          results.put(design, shares);
          table.add(
              Stream.concat(
                      Stream.of(design), shares.values().stream().map(CoverageCommand::percent))
                  .toList());
        });
    options.print(console, results, table);
  }

  private static String percent(double share) {
    return fixed(100 * share, 1) + "%";
  }
}
