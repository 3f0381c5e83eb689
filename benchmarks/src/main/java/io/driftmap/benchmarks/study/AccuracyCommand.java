package io.driftmap.benchmarks.study;

import static io.driftmap.app.fit.TextTable.fixed;

import io.driftmap.app.cli.Console;
import io.driftmap.app.cli.ProgressMeter;
import io.driftmap.app.cli.StudyOptions;
import io.driftmap.app.fit.TextTable;
import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.simulator.paper.AccuracyStudy;
import io.driftmap.simulator.paper.AccuracyStudy.Accuracy;
import io.driftmap.simulator.paper.PaperSimulation;
import io.driftmap.solver.field.FieldModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code driftmap study accuracy}. */
@Command(
    name = "accuracy",
    description = "Fits the paper's simulation under six noise laws, beside its Table 6.")
final class AccuracyCommand implements Runnable {
  record Row(String law, Accuracy measured, Accuracy paper, double mseRatio) {
    String beside(ToDoubleFunction<Accuracy> figure) {
      return "%s (%s)"
          .formatted(
              fixed(figure.applyAsDouble(measured), 3), fixed(figure.applyAsDouble(paper), 3));
    }
  }

  @Mixin Console console = new Console();
  @Mixin StudyOptions options = new StudyOptions();

  @Option(names = "--replicates", paramLabel = "N", description = "For each law; 100 by default.")
  int replicates = 100;

  @Option(
      names = "--paper-method",
      description = "Use the Laplacian, pilot weights and spatial blocks in place of the defaults.")
  boolean paperMethod;

  @Override
  public void run() {
    StudyOptions.requireReplicates(replicates);
    FieldModel.Builder model = PaperSimulation.model();
    if (paperMethod) {
      model.roughness(FieldModel.Roughness.LAPLACIAN).tuning(FieldModel.Tuning.SPATIAL_BLOCKS);
    }
    List<Row> rows = new ArrayList<>();
    try (ProgressMeter meter = new ProgressMeter(console, "accuracy")) {
      Runnable step = meter.counting("fitting", replicates * NoiseLaw.values().length);
      for (NoiseLaw law : NoiseLaw.values()) {
        Accuracy measured = AccuracyStudy.run(model.build(), law, replicates, options.seed, step);
        Accuracy paper = AccuracyStudy.published(law);
        rows.add(new Row(law.label(), measured, paper, measured.mseRatioTo(paper)));
      }
    }
    options.print(console, rows, table(rows));
    console.note(
        "Mean MSE ratio: %s. The paper's figures are in brackets; its amplitudes and noise scales are inferred."
            .formatted(fixed(rows.stream().mapToDouble(Row::mseRatio).average().orElse(0), 3)));
  }

  private static TextTable table(List<Row> rows) {
    TextTable table =
        new TextTable(
            1,
            List.of(
                "law",
                "PE",
                "MSE x1",
                "MSE x3",
                "MSE ratio",
                "sensitivity",
                "specificity",
                "loss"));
    for (Row row : rows) {
      table.add(
          List.of(
              row.law(),
              row.beside(Accuracy::parameterError),
              row.beside(Accuracy::mseX1),
              row.beside(Accuracy::mseX3),
              fixed(row.mseRatio(), 2),
              row.beside(Accuracy::sensitivity),
              row.beside(Accuracy::specificity),
              row.beside(Accuracy::checkLoss)));
    }
    return table;
  }
}
