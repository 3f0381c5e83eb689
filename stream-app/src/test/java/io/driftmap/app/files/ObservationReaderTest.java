package io.driftmap.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.ObservationReader.Purpose;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationReaderTest {
  private static final Config CONFIG =
      Config.parse(
          """
          columns: {sensor: site, time: t, lon: lon, lat: lat}
          model: {response: rh, candidates: [temp], global: [soil]}
          """,
          "a.yaml");
  private static final String HEADER = "site,t,lon,lat,rh,temp,soil\n";

  @TempDir Path directory;
  private final List<Observation> rows = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "007,1970-01-02,1,2,88,,clay",
        "\ufeffsite, t,lon,lat,rh,temp,soil,other\r\n\r\n\"007\",86400,1,2,88,NA,clay,x\r\n",
        "{\"site\":\"007\",\"t\":86400,\"lon\":1,\"lat\":2,\"rh\":88,\"temp\":null,\"soil\":\"clay\"}"
      })
  void everyFormatGivesTheSameObservation(String text) throws IOException {
    Path gzipped = directory.resolve("gzipped");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(gzipped))) {
      out.write(text.getBytes(UTF_8));
    }

    ObservationReader.open(List.of(file(text), gzipped), CONFIG, Purpose.MONITOR).read(rows::add);

    Observation expected =
        new Observation(
            "default",
            "007",
            Instant.ofEpochSecond(86_400),
            Location.lonLat(1, 2),
            Map.of("rh", 88.0),
            Map.of("soil", "clay"));
    assertThat(rows).containsExactly(expected, expected);
  }

  @Test
  void aColumnIsTextOrNumbersAsAWhole() throws IOException {
    ReadSummary summary = read(HEADER + "a,1,1,2,3,err,1\nb,1,1,2,3,4,clay\nc,1,1,2,3,5,sand\n");

    assertThat(rows.get(0).labels()).isEqualTo(Map.of("soil", "1"));
    assertThat(rows.get(0).numbers()).isEqualTo(Map.of("rh", 3.0));
    assertThat(summary.lines()).anyMatch(line -> line.endsWith("line 2: temp is \"err\""));
  }

  @Test
  void badRowsAreSkippedWithTheirLines() throws IOException {
    ReadSummary summary = read(HEADER + "b,2,1,2,3,4,x\na,soon,1,2,3,4,x\na,1\na,1,1,2,3,4,x\n");

    assertThat(rows).extracting(Observation::sensor).containsExactly("a", "b");
    assertThat(summary.skipped()).isEqualTo(2);
    assertThat(String.join("\n", summary.lines()))
        .contains("line 3: the time", "line 4: it has 2 cells");
  }

  @Test
  void aMissingColumnNamesTheKeyAndTheNearest() {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> read(HEADER.replace("temp", "tmep") + "a,1,1,2,3,4,x"))
        .withMessageContainingAll(
            "rows.csv", "model.candidates", "a.yaml", "did you mean \"tmep\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", HEADER, HEADER + "a,1,1,2,high,4,x", HEADER + "a,1,500,2,3,4,x"})
  void aFileWithNoUsableRowIsAnError(String text) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> read(text))
        .withMessageContaining("rows.csv");
  }

  private ReadSummary read(String text) throws IOException {
    return ObservationReader.open(List.of(file(text)), CONFIG, Purpose.MONITOR)
        .readInTimeOrder(rows::add);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(directory.resolve("rows.csv"), text);
  }
}
