package io.driftmap.benchmarks.study;

import static io.driftmap.app.fit.TextTable.fixed;

import io.driftmap.app.cli.Console;
import io.driftmap.app.cli.ProgressMeter;
import io.driftmap.app.cli.StudyOptions;
import io.driftmap.app.fit.TextTable;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code driftmap study lucas}. */
@Command(
    name = "lucas",
    description = "Fits Lucas County's house prices, and scores a random fifth that is held out.")
final class LucasCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "spData's house table, with x and y in metres.")
  Path file = Path.of("");

  @Mixin Console console = new Console();
  @Mixin StudyOptions options = new StudyOptions();

  @Option(
      names = "--global-intercept",
      description = "Hold the intercept global, as the paper does.")
  boolean globalIntercept;

  @Override
  public void run() {
    List<LucasStudy.Row> rows;
    try (ProgressMeter meter = new ProgressMeter(console, "lucas")) {
      rows = LucasStudy.run(file, globalIntercept, options.seed, meter, console::note);
    }
    TextTable table =
        new TextTable(
            2,
            List.of(
                "quantile", "local", "check loss", "paper", "pseudo-R²", "Moran's I", "converged"));
    for (LucasStudy.Row row : rows) {
      table.add(
          List.of(
              Double.toString(row.quantile()),
              String.join(", ", row.local()),
              fixed(row.checkLoss(), 4),
              fixed(row.published(), 4),
              fixed(row.pseudoR2(), 3),
              fixed(row.moransI(), 3),
              row.converged() ? "yes" : "no"));
    }
    options.print(console, rows, table);
    console.note("Fitted in " + fixed(rows.get(0).seconds(), 1) + " s.");
  }
}
