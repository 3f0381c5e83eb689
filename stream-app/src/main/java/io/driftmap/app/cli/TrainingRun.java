package io.driftmap.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/**
 * Runs the short commands on a few simulated readings. The launcher has the JVM archive the classes
 * that this loads, and later commands start from that archive.
 */
public final class TrainingRun {
  private static final String SCENARIO =
      "{sensors: 20, window: 12, hops: 44, changes: [{term: temp, at: 36, size: 4, share: 0.4}]}";

  private TrainingRun() {}

  public static void main(String[] args) throws IOException {
    Logging.configure(false);
    Path folder = Files.createTempDirectory("driftmap-training");
    try {
      String readings = folder.resolve("observations.csv").toString();
      String config = folder.resolve("monitor.yaml").toString();
      run("simulate", "quiet", "--set", SCENARIO, "--out", folder.toString());
      run("init", readings);
      run("fit", readings, "-c", config, "--json");
      run("replay", readings, "-c", config);
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private static void run(String... args) {
    StringWriter errors = new StringWriter();
    if (Main.execute(new PrintWriter(new StringWriter()), new PrintWriter(errors), args) != 0) {
      throw new IllegalStateException(List.of(args) + " failed: " + errors);
    }
  }
}
