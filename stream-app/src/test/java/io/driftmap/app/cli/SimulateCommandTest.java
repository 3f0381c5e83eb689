package io.driftmap.app.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.simulator.scenario.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** simulate, replay and score, as a user chains them. */
class SimulateCommandTest {
  private static final String SMALL = "--set={sensors:\t40,\twindow:\t24,\thops:\t240}";

  @TempDir Path directory;

  @Test
  void aScenarioIsWrittenReplayedAndScored() throws IOException {
    run(0, "simulate network-shift --out @ " + SMALL);
    JsonNode score = score(run(0, "replay @/observations.csv -c @/monitor.yaml --json"), "@");
    assertThat(score.path("misses").asInt(-1)).isZero();
    assertThat(score.path("changes").get(0).path("delay").asDouble()).isBetween(1.0, 30.0);
  }

  @Test
  void aShiftPlantedInOnesOwnShuffledFileIsScored() throws IOException {
    run(0, "simulate quiet --out @ " + SMALL);
    run(
        0,
        "simulate --from @/observations.csv -c @/monitor.yaml --block 12h --shift wind=3 --out @/own");
    JsonNode change =
        score(run(0, "replay @/own/observations.jsonl -c @/monitor.yaml --json"), "@/own")
            .path("changes")
            .get(0);
    assertThat(change.path("subject").asText()).isEqualTo("wind");
    assertThat(change.path("overlap").asDouble()).isGreaterThan(0.5);
  }

  @Test
  void aScenarioThatRunsIntoTheFutureIsReplayedWhole() {
    run(0, "simulate quiet --out @ --set={sensors:\t5,\twindow:\t4,\thops:\t100,\thop:\t365d}");
    CommandRun replay =
        CommandRun.run(
            "replay",
            directory.resolve("observations.csv"),
            "-c",
            directory.resolve("monitor.yaml"));
    assertThat(replay.err()).contains("500 readings: 500 used");
  }

  @Test
  void anEditedConfigurationIsKept() throws IOException {
    String edited = Scenarios.named("quiet").monitorYaml() + "alerts: {minEffect: 1}\n";
    Path file = Files.writeString(directory.resolve("monitor.yaml"), edited);
    run(0, "simulate quiet --out @ " + SMALL);
    assertThat(file).hasContent(edited);
  }

  @Test
  void aScenarioAndItsConfigurationMayBeUtf16() throws IOException {
    Files.writeString(directory.resolve("mine.yaml"), "{sensors: 3, hops: 2}", UTF_16);
    Files.writeString(
        directory.resolve("wide.yaml"), Scenarios.named("quiet").monitorYaml(), UTF_16);
    run(0, "simulate @/mine.yaml -c @/wide.yaml --out @");
    assertThat(Files.readAllLines(directory.resolve("observations.csv"))).hasSize(7);
  }

  @Test
  void theListNamesEveryScenario() {
    assertThat(run(0, "simulate --list")).contains(Scenarios.BUILT_IN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "simulate | name a scenario",
        "simulate quite | there is no built-in scenario",
        "simulate @/mine.yaml | no such file",
        "simulate quiet --shift temp=1 | give --from",
        "score @/events --truth @/truth.json | no such file"
      })
  void aMistakeExitsWithTwoAndSaysWhy(String command, String message) {
    assertThat(run(2, command)).contains(message);
  }

  private JsonNode score(String events, String folder) throws IOException {
    // As Windows PowerShell redirects it.
    Files.writeString(directory.resolve("events"), events.replace("\n", "\r\n"), UTF_16);
    return new ObjectMapper()
        .readTree(run(0, "score @/events --json --truth " + folder + "/truth.json"));
  }

  /** Gives the output, or the complaint; @ stands for the test's directory. */
  private String run(int status, String command) {
    return CommandRun.run(
            Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace("@", directory.toString()).replace('\t', ' '))
                .toArray())
        .expecting(status);
  }
}
