package io.driftmap.benchmarks.solver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.simulator.paper.PaperSimulation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What the cone solver ECOS makes of a problem, through R.
 *
 * @param seconds for the solver alone, without building the graph or the cone program
 */
record Ecos(double seconds, double objective, double dualBound) {
  private static final String ADVICE =
      "ECOS did not run; it needs Debian's r-cran-ecosolver, r-cran-matrix and r-cran-igraph";

  static Ecos solve(List<PaperSimulation.Draw> draws, List<String> settings)
      throws IOException, InterruptedException {
    Path script = Files.createTempFile("conic", ".R");
    Path data = Files.createTempFile("conic", ".csv");
    try (InputStream source = Objects.requireNonNull(Ecos.class.getResourceAsStream("conic.R"))) {
      Files.write(script, source.readAllBytes());
      Files.write(data, csv(draws));
      List<String> command =
          new ArrayList<>(List.of("Rscript", script.toString(), data.toString()));
      command.addAll(settings);
      JsonNode answer = run(command);
      return new Ecos(
          answer.path("seconds").asDouble(),
          answer.path("objective").asDouble(),
          answer.path("dualBound").asDouble());
    } finally {
      Files.delete(script);
      Files.delete(data);
    }
  }

  private static JsonNode run(List<String> command) throws IOException, InterruptedException {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    } catch (IOException e) {
      throw new IOException(ADVICE, e);
    }
    byte[] output = process.getInputStream().readAllBytes();
    if (process.waitFor() != 0) {
      throw new IOException(ADVICE);
    }
    return new ObjectMapper().readTree(output);
  }

  private static List<String> csv(List<PaperSimulation.Draw> draws) {
    List<String> lines = new ArrayList<>();
    lines.add("sensor,px,py,y," + String.join(",", PaperSimulation.TERMS));
    for (PaperSimulation.Draw draw : draws) {
      StringBuilder line = new StringBuilder(draw.sensor());
      List.of(draw.place().x(), draw.place().y(), draw.response())
          .forEach(v -> line.append(',').append(v));
      draw.values().forEach(value -> line.append(',').append(value));
      lines.add(line.toString());
    }
    return lines;
  }
}
