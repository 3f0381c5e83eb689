package io.driftmap.app.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --data-dir} option. */
final class DataDirOption {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where local state and the embedded broker's topics are kept; by default ${DEFAULT-VALUE}.")
  Path path = Path.of("driftmap-data");
}
