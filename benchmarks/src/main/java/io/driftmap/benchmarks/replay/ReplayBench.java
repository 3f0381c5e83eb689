package io.driftmap.benchmarks.replay;

import io.driftmap.benchmarks.Checkout;
import io.driftmap.solver.quantile.OrderStatistics;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code driftmap bench replay}. */
@Command(
    name = "replay",
    description = "A whole replay's time, against that of another checkout's, taking turns.")
public final class ReplayBench implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The readings.")
  Path file = Path.of("");

  @Option(names = "-c", required = true, paramLabel = "CONFIG", description = "One that both read.")
  Path config = Path.of("");

  @Option(names = "--against", required = true, paramLabel = "DIR", description = "The checkout.")
  Path other = Path.of("");

  @Option(names = "--runs", description = "Of each.")
  int runs = 3;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path own = Checkout.ROOT;
    // A launcher's first call may build, and its first replay makes the class-data archive.
    seconds(own, "replay", "--help");
    seconds(other, "--version");
    String[] replay = {"replay", file.toString(), "-c", config.toString()};
    double[] ratios = new double[runs];
    for (int run = 0; run < runs; run++) {
      double theirs = seconds(other, replay);
      double ours = seconds(own, replay);
      ratios[run] = theirs / ours;
      System.out.printf(Locale.ROOT, "%.1f s against %.1f s: %.2f%n", ours, theirs, ratios[run]);
    }
    System.out.printf(Locale.ROOT, "median: %.2f times as fast%n", OrderStatistics.median(ratios));
    return 0;
  }

  private static double seconds(Path checkout, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, checkout.toAbsolutePath().resolve("driftmap").toString());
    long startNs = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectOutput(Redirect.DISCARD).start();
    String notes = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + notes);
    }
    return (double) (System.nanoTime() - startNs) / 1e9;
  }
}
