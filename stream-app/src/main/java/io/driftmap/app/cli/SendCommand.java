package io.driftmap.app.cli;

import io.driftmap.app.config.Config;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.app.files.ReadSummary;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.kafka.Publisher;
import io.driftmap.schemas.Observation;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "send",
    description = "Publishes files' rows as observations, in time order, keyed by network.",
    footer = {"%nExample:", "  driftmap send readings.csv -c monitor.yaml --speed 3600"})
final class SendCommand implements Runnable {
  @Mixin ConfigOption configOption = new ConfigOption();
  @Mixin BootstrapOption bootstrap = new BootstrapOption();
  @Mixin Console console = new Console();
  @Mixin SpeedOption speed = new SpeedOption();

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "CSV or JSON Lines, gzipped or not.")
  List<Path> files = List.of();

  @Option(names = "--arrival-order", description = "Send the rows in their own order, not by time.")
  boolean arrivalOrder;

  @Override
  public void run() {
    speed.check();
    Config config = configOption.load();
    ObservationReader reader =
        ObservationReader.open(files, config, ObservationReader.Purpose.PUBLISH);
    ReadSummary summary;
    try (Cluster cluster = bootstrap.connect(config, console);
        Publisher publisher = Publisher.open(cluster)) {
      Consumer<Observation> sink = speed.pace(publisher);
      summary = arrivalOrder ? reader.read(sink) : reader.readInTimeOrder(sink);
    }
    summary.lines().forEach(console::note);
    console.note(
        "Sent "
            + summary.observations()
            + " observations to "
            + config.kafka().topics().observations());
  }
}
