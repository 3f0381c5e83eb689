package io.driftmap.app.cli;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.app.files.ReadSummary;
import io.driftmap.app.kafka.Cluster;
import io.driftmap.app.monitor.Cue;
import io.driftmap.app.replay.CommandFile;
import io.driftmap.app.replay.ReplayInput;
import io.driftmap.app.replay.TopicInput;
import io.driftmap.schemas.Observation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code replay} and {@code explain} read: files or the topics, and commands. */
final class ReplayOptions {
  @Parameters(paramLabel = "FILE", description = "CSV, JSON Lines, Parquet or .xlsx.")
  List<Path> files = new ArrayList<>();

  @Mixin BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--arrival-order",
      description = "Take the readings in their own order, not by time.")
  boolean arrivalOrder;

  @Option(
      names = "--commands",
      paramLabel = "FILE",
      description =
          "Operators' commands as JSON lines, each with its time. For the topic, they are added to its own.")
  @Nullable Path commands;

  /**
   * Each pass reads it again.
   *
   * @param notes hears what the files held
   * @param rejections hears where a record of the topic is that cannot be used, and why
   */
  ReplayInput input(
      Config config,
      Console console,
      Consumer<String> notes,
      BiConsumer<String, String> rejections) {
    if (!files.isEmpty() && bootstrap.address != null) {
      throw new InputException("give either files, or the topic with --bootstrap");
    }
    List<Cue.Timed> cues = commands == null ? List.of() : CommandFile.read(commands);
    if (files.isEmpty() && cues.stream().anyMatch(cue -> cue.command().action().managesNetwork())) {
      throw new InputException(
          commands
              + ": reset, forget and resume cannot be added to the topic's commands; remove them, or replay files");
    }
    return feeding -> {
      cues.forEach(feeding.cues());
      if (files.isEmpty()) {
        try (Cluster cluster = bootstrap.connect(config, console)) {
          new TopicInput(cluster, arrivalOrder, rejections).feed(feeding);
        }
      } else {
        read(config, console, feeding.readings()).lines().forEach(notes);
      }
    };
  }

  private ReadSummary read(Config config, Console console, Consumer<Observation> sink) {
    try (ProgressMeter meter = new ProgressMeter(console, "replay")) {
      ObservationReader reader =
          ObservationReader.open(files, config, ObservationReader.Purpose.MONITOR, meter);
      return arrivalOrder ? reader.read(sink) : reader.readInTimeOrder(sink);
    }
  }
}
