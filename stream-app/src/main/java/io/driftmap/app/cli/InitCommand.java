package io.driftmap.app.cli;

import io.driftmap.app.files.guess.Guess;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Prints a commented configuration, guessed from a file.",
    footer = {"%nExample:", "  driftmap init readings.csv > monitor.yaml"})
final class InitCommand implements Runnable {
  @Mixin Console console = new Console();

  @Parameters(paramLabel = "FILE", description = "A table of readings.")
  Path file = Path.of("");

  @Option(
      names = "--stations",
      paramLabel = "FILE",
      description = "A table with each sensor's coordinates, if the readings have none.")
  @Nullable Path stations;

  @Override
  public void run() {
    console.out().print(Guess.of(file, stations, console::note));
  }
}
