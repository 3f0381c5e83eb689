package io.driftmap.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftmap.app.config.Config;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.app.files.ReadSummary;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Pollutants;
import io.driftmap.schemas.Observation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StationCommandsTest {
  @TempDir Path directory;

  @Test
  void initProposesPollutantsAsResponsesAndFitTakesEachInTurn() throws IOException {
    List<String> lines = new ArrayList<>(List.of("site,time,x,y,NO2,PM2.5,temp,wd,rain"));
    Random random = new Random(1);
    for (Observation one : Pollutants.of("n", 0, 40)) {
      lines.add(
          Stream.of(
                  one.sensor(),
                  one.time(),
                  one.location().x(),
                  one.location().y(),
                  one.numbers().containsKey("a") ? one.numbers().get("a") : "",
                  one.numbers().get("b"),
                  one.numbers().get("x"),
                  List.of("N", "NNW", "E", "SSE", "W", "SW").get(random.nextInt(6)),
                  random.nextInt(9) == 0 ? random.nextInt(20) : 0)
              .map(String::valueOf)
              .collect(Collectors.joining(",")));
    }
    Path file = Files.write(directory.resolve("air.csv"), lines);
    Path yaml =
        Files.writeString(
            directory.resolve("monitor.yaml"), CommandRun.run("init", file).expecting(0));
    assertThat(Config.load(yaml).responses()).containsExactly("NO2", "PM2.5");
    assertThat(Config.load(yaml).model().terms()).containsExactly("temp", "direction(wd)", "rain");

    JsonNode fits =
        CommandRun.run("fit", file, "-c", yaml, "--json", "--report", directory.resolve("fit.html"))
            .json()
            .path("responses");
    assertThat(fits.path("NO2").path("observations").asInt()).isEqualTo(21 * 40);
    assertThat(fits.path("PM2.5").path("observations").asInt()).isEqualTo(24 * 40);
    assertThat(CommandRun.run("fit", file, "-c", yaml, "--response", "O3").expecting(2))
        .contains("its responses are [NO2, PM2.5]");
  }

  @Test
  void aLongFormsFlagsAndUnitsGoWithTheirOwnRows() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("long.csv"),
            """
        site,time,x,y,parameter,value,unit,flag
        s,2024-01-01T00:00Z,0,0,no2,10,ppb,V
        s,2024-01-01T00:00Z,0,0,pm25,7,ug/m3,N
        s,2024-01-01T01:00Z,0,0,no2,<4,ug/m3,V
        s,2024-01-01T01:00Z,0,0,pm25,9,ug/m3,V
        """);
    Config config =
        Config.parse(
            """
        columns: {sensor: site, time: time, x: x, y: y, parameter: parameter, value: value}
        model: {response: [no2, pm25], candidates: []}
        values:
          no2: {units: {column: unit, factors: {ug/m3: 1, ppb: 2}}}
          pm25: {flag: {column: flag, bad: [N]}}
        """,
            "long");
    List<Observation> readings = new ArrayList<>();
    ReadSummary summary =
        ObservationReader.open(List.of(file), config, ObservationReader.Purpose.PUBLISH)
            .read(readings::add);

    assertThat(readings)
        .extracting(Observation::numbers)
        .containsExactly(Map.of("no2", 20.0), Map.of("no2", 2.0, "pm25", 9.0));
    assertThat(summary.lines()).contains("  1 values left out for their flag:");
  }
}
