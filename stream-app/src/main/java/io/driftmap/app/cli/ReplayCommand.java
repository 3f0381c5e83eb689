package io.driftmap.app.cli;

import io.driftmap.app.config.Config;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.app.files.ReadSummary;
import io.driftmap.app.monitor.Driver;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Runs the monitor over files, and prints the events that run would raise.")
final class ReplayCommand implements Runnable {
  @Mixin ConfigOption configOption = new ConfigOption();
  @Mixin Console console = new Console();

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "CSV or JSON Lines, gzipped or not.")
  List<Path> files = List.of();

  @Option(names = "--json", description = "Print CloudEvents, one a line.")
  boolean json;

  @Option(names = "--arrival-order", description = "Take the rows in their own order, not by time.")
  boolean arrivalOrder;

  @Override
  public void run() {
    Config config = configOption.load();
    Tally tally = new Tally(event -> console.print(event, json));
    Driver driver = new Driver(config, tally);
    ObservationReader reader =
        ObservationReader.open(files, config, ObservationReader.Purpose.MONITOR);
    ReadSummary summary =
        arrivalOrder ? reader.read(driver::accept) : reader.readInTimeOrder(driver::accept);
    driver.finish();
    summary.warnings().forEach(console::note);
    tally.report(console);
  }
}
