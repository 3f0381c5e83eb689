package io.driftmap.app.cli;

import static io.driftmap.app.testing.CommandRun.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.Transform;
import io.driftmap.app.files.RecordDecoder;
import io.driftmap.app.testing.CommandRun;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Transforms and derived terms, through {@code fit}, {@code init} and {@code simulate --from}. */
class FeaturesCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String TERMS =
      "transform: log, candidates: [direction(wd), log(blh)], global: [lag(rain, 1d)]";

  @TempDir Path folder;
  private Path data;

  /**
   * no2 = 40 exp(0.3 cos wd) (blh / 500)^-0.5 0.8^(yesterday's rain), newest first. It rains 2 on
   * the last day, 2024-02-29.
   */
  @BeforeEach
  void writeReadings() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int site = 0; site < 20; site++) {
      int yesterday = 0;
      for (int day = 0; day < 60; day++) {
        int wd = random.nextInt(360);
        double blh = 500 * Math.exp(random.nextGaussian());
        int rain = day == 59 ? 2 : random.nextInt(4);
        double no2 = expected(wd, blh, yesterday) * Math.exp(0.05 * random.nextGaussian());
        LocalDate date = LocalDate.of(2024, 1, 1).plusDays(day);
        lines.add(
            0,
            "s%s,%s,%s,%s,%s,%s,%s,%s,%s,%s"
                .formatted(
                    site,
                    date,
                    site % 5,
                    site / 5,
                    wd,
                    no2,
                    blh,
                    rain,
                    wd < 180 ? "lee" : "luff",
                    wd));
        yesterday = rain;
      }
    }
    lines.add(0, "site,time,lon,lat,wd,no2,blh,rain,side,x7");
    data = Files.write(folder.resolve("readings.csv"), lines);
  }

  @Test
  void aFitFindsTheEffectsAndPredictsInTheResponsesOwnUnit() throws IOException {
    Path wanted =
        write(
            "wanted.csv",
            "site,time,lon,lat,wd,blh\ns3,2024-03-01,3,0,180,2000\ns3,2024-04-01,3,0,180,2000\n");
    CommandRun run = run("fit", data, "-c", model(TERMS), "--json", "--predict", wanted);
    JsonNode json = run.json();
    JsonNode terms = json.at("/fits/0/terms");

    assertThat(json.get("transform").asText()).isEqualTo("log");
    assertThat(json.get("observations").asInt()).isEqualTo(20 * 59);
    assertThat(run.err()).contains("the earlier reading of a lag: 20").doesNotContain("degrees");
    assertThat(terms.at("/direction(wd)=cos/value").asDouble()).isCloseTo(0.3, within(0.01));
    assertThat(terms.at("/direction(wd)=sin/value").asDouble()).isCloseTo(0, within(0.01));
    assertThat(terms.get("direction(wd)=sin").has("localZ")).isTrue();
    assertThat(terms.at("/log(blh)/value").asDouble()).isCloseTo(-0.5, within(0.01));
    assertThat(terms.at("/lag(rain, 1d)/percent").asDouble()).isCloseTo(-20, within(0.5));
    assertThat(terms.at("/intercept/level").asDouble())
        .isCloseTo(Math.exp(terms.at("/intercept/value").asDouble()), within(1e-9));
    assertThat(json.at("/fits/0/predictions/0").asDouble())
        .isCloseTo(expected(180, 2000, 2), withinPercentage(2));
    assertThat(json.at("/fits/0/predictions/1").isNull()).isTrue();
    assertThat(run("fit", data, "-c", model(TERMS)).out())
        .startsWith("log(no2): 1180 readings")
        .containsPattern("log\\(blh\\) +doubled +-29\\.\\d+%");
  }

  @Test
  void aColumnOfTheTermsOwnNameWins() throws IOException {
    Path renamed = write("renamed.csv", Files.readString(data).replace("x7", "log(side)"));
    JsonNode term = run("fit", renamed, "-c", model("candidates: [log(side)]"), "--json").json();
    assertThat(term.at("/fits/0/terms/log(side)/centre").asDouble()).isCloseTo(180, within(15.0));
  }

  @Test
  void degreesInAStraightLineAreWarnedOfWhateverTheirName() throws IOException {
    assertThat(run("fit", data, "-c", model("candidates: [x7, blh, rain]")).err())
        .containsOnlyOnce("looks like a direction")
        .contains("direction(x7)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          log(bhl) | has no column "bhl", which model.candidates names
          sqrt(blh) | A derived term is log(COLUMN)
          log(no2) | of the response there is only a lag
          direction(side) | holds text, but direction(side)
          lag(rain, 1h) | make a lag a multiple of the time between readings
          """)
  void aTermThatCannotBeDerivedIsRefused(String term, String message) throws IOException {
    CommandRun run = run("fit", data, "-c", model("candidates: [" + term + "]"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void initProposesTheLogarithmTheDirectionAndAYear() {
    String yaml = run("init", data).out();
    Config config = Config.parse(yaml, "guessed");
    assertThat(config.model().response()).isEqualTo("no2");
    assertThat(config.model().transform()).isEqualTo(Transform.LOG);
    assertThat(config.model().candidates()).containsExactly("direction(wd)", "blh", "rain");
    assertThat(config.calendar().settings()).isEmpty();
    assertThat(yaml).contains("falseAlarmEvery: 365d", "week: not shown", "year: unknown");
  }

  @Test
  void initFindsThePlantedCyclesOfAnAdditiveNetwork() {
    String cyclic = "{sensors: 12, hops: 840, cycles: {day: [3, 6], phaseSpread: 1}}";
    run("simulate", "quiet", "--set", cyclic, "--out", folder);
    assertThat(run("init", folder.resolve("observations.csv")).out())
        .contains("transform: none", "day: shown", "week: not shown", "falseAlarmEvery: 90d");
  }

  @Test
  void aShiftIsPlantedOnTheModelsScale() throws IOException {
    List<JsonNode> plain = shuffled("plain");
    List<JsonNode> shifted =
        shuffled("shifted", "--shift", "direction(wd)=cos=0.5", "--shift", "intercept=-1");
    // The first day has no lag, and so no terms.
    double mean =
        plain.stream().skip(20).mapToDouble(FeaturesCommandTest::cosine).average().orElseThrow();
    for (int at = plain.size() - 20; at < plain.size(); at++) {
      assertThat(shifted.get(at).get("no2").asDouble() / plain.get(at).get("no2").asDouble())
          .isCloseTo(Math.exp(0.5 * (cosine(plain.get(at)) - mean) - 1), within(1e-9));
    }
  }

  @Test
  void aRecordSuppliesTheArgumentOfADerivedTerm() throws Exception {
    String yaml =
        """
        model: {response: y, candidates: [log(h)]}
        records: {sensor: /id, time: /t, lon: /x, lat: /x, values: {y: /y, h: /h}}
        """;
    byte[] sent =
        "{\"id\":\"a\",\"t\":1700000000,\"x\":1,\"y\":2,\"h\":3}".getBytes(StandardCharsets.UTF_8);
    assertThat(RecordDecoder.of(Config.parse(yaml, "test")).decode(sent).numbers())
        .containsEntry("h", 3.0);
  }

  private List<JsonNode> shuffled(String name, Object... shifts) throws IOException {
    Path out = folder.resolve(name);
    List<Object> words =
        new ArrayList<>(
            List.of("simulate", "--from", data, "-c", model(TERMS), "--share", 1, "--out", out));
    words.addAll(List.of(shifts));
    CommandRun run = run(words.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    List<JsonNode> values = new ArrayList<>();
    for (String line : Files.readAllLines(out.resolve("observations.jsonl"))) {
      values.add(JSON.readTree(line).get("values"));
    }
    return values;
  }

  private static double cosine(JsonNode values) {
    return Math.cos(Math.toRadians(values.get("wd").asDouble()));
  }

  private static double expected(double wd, double blh, double rain) {
    return 40
        * Math.exp(0.3 * Math.cos(Math.toRadians(wd)))
        / Math.sqrt(blh / 500)
        * Math.pow(0.8, rain);
  }

  private Path model(String keys) throws IOException {
    return write(
        "model.yaml",
        """
        columns: {sensor: site, time: time, lon: lon, lat: lat}
        model: {response: no2, %s}
        window: {length: 10d, hop: 1d}
        """
            .formatted(keys));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
