package io.driftmap.app.cli;

import io.driftmap.app.config.Config;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.LatestFits;
import io.driftmap.app.kafka.Tail;
import io.driftmap.app.kafka.TopicReader;
import io.driftmap.app.tables.TableFormat;
import io.driftmap.app.tables.Tables;
import io.driftmap.schemas.FitCodec;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description =
        "Writes a live monitor's incidents, readings, availability and coefficients as tables, as far back as its topics go.",
    footer = {"%nExample:", "  driftmap export tables -c monitor.yaml --format parquet"})
final class ExportCommand implements Runnable {
  @Mixin ConfigOption configOption = new ConfigOption();
  @Mixin BootstrapOption bootstrap = new BootstrapOption();
  @Mixin Console console = new Console();

  @Parameters(paramLabel = "DIR", description = "The folder, which is made if it is missing.")
  Path folder = Path.of("");

  @Option(names = "--format", paramLabel = "FORMAT", description = "csv, by default, or parquet.")
  TableFormat format = TableFormat.CSV;

  @Override
  public void run() {
    Config config = configOption.load();
    try (Cluster cluster = bootstrap.connect(config, console);
        TopicReader fits = TopicReader.open(cluster, config.kafka().topics().fits());
        Tail events = Tail.open(cluster);
        Tables tables = new Tables(folder, format, config, List.of())) {
      FitCodec.Assembler assembler = new FitCodec.Assembler();
      fits.readToEnd(
          record -> LatestFits.assemble(assembler, record.value()).ifPresent(tables::fit));
      events.readToEnd(tables::event);
      tables.finish().forEach(file -> console.note("Wrote " + file));
    }
  }
}
