package io.driftmap.app.cli;

import static io.driftmap.app.testing.CommandRun.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.app.testing.CommandRun;
import io.driftmap.app.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String COLUMNS = "columns: {sensor: id, time: t, lon: lon, lat: lat}\n";

  @TempDir Path folder;
  private Path data;
  private Path config;

  /** The slope of temp is the longitude; an urban site reads 3 higher. */
  @BeforeEach
  void writeFiles() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("id,t,lon,lat,rh,temp,type,kelvin,one,word"));
    for (int time = 0; time < 24; time++) {
      for (int site = 0; site < 40; site++) {
        double temp = random.nextGaussian();
        double rh = 50 + (site % 8) * temp + (site % 3 == 0 ? 3 : 0) + random.nextGaussian() / 2;
        lines.add(
            "%s,%s,%s,%s,%s,%s,%s,%s,1,same"
                .formatted(
                    site == 0 ? "=1+1" : "s" + site,
                    1_700_000_000 + 3600 * time,
                    site % 8,
                    site / 8,
                    rh,
                    temp,
                    site % 3 == 0 ? "Urban" : "Rural",
                    temp + 273.15));
      }
    }
    data = Files.write(folder.resolve("data.csv"), lines);
    config = model("candidates: [temp], global: [type], intercept: global, quantiles: [0.5, 0.9]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"one-reading", "repeated", "islands", "all-global"})
  void reachesTheReferenceObjective(String name) throws IOException {
    Path reference = Needs.ROOT.resolve("solver/src/test/resources/reference").resolve(name);
    JsonNode expected = JSON.readTree(reference.resolve("expected.json").toFile());
    JsonNode fit =
        run(
                "fit",
                reference.resolve("observations.csv"),
                "-c",
                reference.resolve("monitor.yaml"),
                "--json")
            .json()
            .at("/fits/0");
    assertThat(fit.get("objective").asDouble())
        .isCloseTo(expected.get("objective").asDouble(), withinPercentage(0.01));
    for (Map.Entry<String, JsonNode> norm : expected.get("deviationNorms").properties()) {
      assertThat(fit.get("fields").has(norm.getKey())).isEqualTo(norm.getValue().asDouble() > 1e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"urban", "Urban.", "Ｕrban"})
  void aLevelThatIsSpeltInTwoWaysGetsAWarning(String spelling) throws IOException {
    assertThat(run("fit", data, "-c", config).err()).doesNotContain("two levels");
    Files.writeString(data, Files.readString(data).replaceFirst("Urban", spelling));
    assertThat(run("fit", data, "-c", config).err()).contains("two levels", spelling);
  }

  @Test
  void predictionsFollowFromThePrintedCoefficients() throws IOException {
    Path wanted =
        write(
            "new.csv", "lon,lat,temp,type\n3,1,2,Urban\n3.5,1.5,2,Rural\n3,1,2,Moon\n3,1,,Urban\n");
    CommandRun run = run("fit", data, "-c", config, "--json", "--predict", wanted);
    JsonNode fit = run.json().at("/fits/0");
    JsonNode terms = fit.get("terms");
    double byHand =
        terms.at("/intercept/value").asDouble()
            + fit.at("/fields/temp/s11").asDouble() * (2 - terms.at("/temp/centre").asDouble())
            + terms.at("/type=Urban/value").asDouble()
                * (1 - terms.at("/type=Urban/centre").asDouble());
    assertThat(fit.at("/predictions/0").asDouble())
        .isCloseTo(byHand, within(1e-9))
        .isCloseTo(59, within(0.4));
    assertThat(fit.at("/predictions/1").asDouble()).isCloseTo(57, within(0.4));
    assertThat(fit.get("predictions").toString()).endsWith(",null,null]");
    assertThat(run.err()).contains("no prediction", "2, from row 3");
    assertThat(run.json().get("observations").asInt()).isEqualTo(960);
    assertThat(run.json().get("sites").asInt()).isEqualTo(40);
  }

  @Test
  void fieldsAndPredictionsComeWithIntervalsThatHoldTheTruth() throws IOException {
    Path wanted =
        write("new.csv", "lon,lat,temp,type\n3.5,1.5,2,Rural\n30,1,2,Rural\n3,1,,Urban\n");
    JsonNode fit =
        run("fit", data, "-c", config, "--json", "--predict", wanted).json().at("/fits/0");

    long held =
        IntStream.range(1, 40)
            .filter(
                site ->
                    Math.abs(fit.at("/fields/temp/s" + site).asDouble() - site % 8)
                        < 1.96 * fit.at("/fieldErrors/temp/s" + site).asDouble())
            .count();
    assertThat(held).isGreaterThanOrEqualTo(34);
    assertThat(fit.at("/fieldErrors/temp")).hasSize(40).allMatch(error -> error.asDouble() < 0.3);
    assertThat(fit.at("/differing/temp").toString()).contains("\"s7\"", "\"s8\"");
    JsonNode among = fit.at("/predictionIntervals/0");
    JsonNode beyond = fit.at("/predictionIntervals/1");
    assertThat(57.0).isBetween(among.get(0).asDouble(), among.get(1).asDouble());
    assertThat(among.get(1).asDouble() - among.get(0).asDouble()).isLessThan(1.5);
    assertThat(beyond.get(1).asDouble() - beyond.get(0).asDouble()).isGreaterThan(5);
    assertThat(fit.at("/predictionIntervals/2").isNull()).isTrue();
  }

  @Test
  void warnsOfAFarCandidateThatIsNotCentred() throws IOException {
    String warning = "kelvin is not centred";
    assertThat(run("fit", data, "-c", model("candidates: [kelvin], standardize: false")).err())
        .contains(warning);
    assertThat(run("fit", data, "-c", model("candidates: [kelvin]")).err()).doesNotContain(warning);
    assertThat(run("fit", data, "-c", model("candidates: [temp], standardize: false")).err())
        .doesNotContain("centred");
  }

  @Test
  void printsATableAndExportsTheFields() throws IOException {
    Path csv = folder.resolve("fields.csv");
    Path geo = folder.resolve("fields.geojson");
    CommandRun run = run("fit", data, "-c", config, "--fields", csv, "--fields", geo);
    assertThat(run.out())
        .contains("rh: 960 readings at 40 sites", "Quantile 0.9", "Moran's I", "Converged")
        .containsPattern("temp +local +3\\.[45]")
        .containsPattern("type=Urban +global");
    List<String> lines = Files.readAllLines(csv);
    assertThat(lines)
        .hasSize(41)
        .first()
        .isEqualTo("sensor,lon,lat,temp_q0.5,temp_q0.9,temp_q0.5_se,temp_q0.9_se");
    assertThat(lines.get(1)).startsWith("'=1+1,0.0,0.0,");
    assertThat(JSON.readTree(geo.toFile()).get("features"))
        .hasSize(40)
        .allSatisfy(
            feature ->
                assertThat(feature.at("/properties/temp_q0.5").asDouble())
                    .isCloseTo(feature.at("/geometry/coordinates/0").asDouble(), within(0.4)));
  }

  @Test
  void aLaterRowReplacesAnEarlierOneOnlyIfRowsHaveTimes() throws IOException {
    assertThat(run("fit", data, data, "-c", config, "--json").json().get("observations").asInt())
        .isEqualTo(960);
    Path untimed = write("untimed.yaml", Files.readString(config).replace("time: t, ", ""));
    assertThat(run("fit", data, data, "-c", untimed, "--json").json().get("observations").asInt())
        .isEqualTo(1920);
  }

  @Test
  void fitsOneNetworkOrAll() throws IOException {
    Path split =
        write(
            "split.yaml",
            COLUMNS.replace("}", ", network: type}") + "model: {response: rh, candidates: [temp]}");
    assertThat(
            run("fit", data, "-c", split, "--json", "--network", "Urban")
                .json()
                .get("sites")
                .asInt())
        .isEqualTo(14);
    assertThat(
            run("fit", data, "-c", split, "--json")
                .json()
                .at("/fits/0/fields/temp")
                .has("Urban/s3"))
        .isTrue();
    assertThat(run("fit", data, "-c", split, "--network", "x").err()).contains("[Rural, Urban]");
  }

  @ParameterizedTest
  @CsvSource({
    "kelvin, kelvin is collinear with temp",
    "one, one is constant",
    "word, word is constant",
    "absent, absent"
  })
  void namesATermThatCannotBeFitted(String term, String message) throws IOException {
    CommandRun run = run("fit", data, "-c", model("candidates: [temp], global: [" + term + "]"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void refusesADestinationBeforeFitting() throws IOException {
    String before = Files.readString(data);
    for (Path to : List.of(data, folder.resolve("fields.xlsx"), folder.resolve("no/fields.csv"))) {
      CommandRun run = run("fit", data, "-c", config, "--fields", to);
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.out()).isEmpty();
    }
    assertThat(data).hasContent(before);
  }

  @Test
  void fitsRealStations() throws IOException {
    Path settings =
        write(
            "molene.yaml",
            "columns: {sensor: site, time: time, lon: lon, lat: lat}\n"
                + "model: {response: rh, candidates: [temp, wind]}");
    JsonNode result = run("fit", Needs.data("molene.csv.gz"), "-c", settings, "--json").json();
    assertThat(result.get("sites").asInt()).isEqualTo(32);
    assertThat(result.at("/fits/0/converged").asBoolean()).isTrue();
    assertThat(result.get("observations").asInt())
        .as("rows with all three values")
        .isEqualTo(23_381);
    assertThat(result.at("/fits/0/terms/wind/value").asDouble()).as("wind dries").isNegative();
  }

  @Test
  void analysesAppearInTheJsonAndTheSummary() throws IOException {
    Path all =
        write(
            "all.yaml",
            COLUMNS
                + "model: {response: rh, candidates: [temp], global: [type]}\n"
                + "analyses: {zones: {}, relevance: {}, spillover: {}, curve: {regime: lon}}");
    JsonNode analyses = run("fit", data, "-c", all, "--json").json().get("analyses");

    assertThat(analyses.at("/zones/membership")).hasSize(40);
    assertThat(analyses.at("/zones/membership/s8"))
        .isEqualTo(analyses.at("/zones/membership/s16"))
        .isNotEqualTo(analyses.at("/zones/membership/s15"));
    assertThat(analyses.at("/relevance/fields/temp/s5").asDouble()).isBetween(4.8, 5.2);
    assertThat(analyses.at("/spillover/coefficients/lag")).hasSize(5);
    assertThat(
            analyses.at("/curve/coefficients/temp/12").asDouble()
                - analyses.at("/curve/grid/12").asDouble())
        .isBetween(-0.2, 0.2);
    assertThat(run("fit", data, "-c", all).out())
        .contains("Zones:", "Relevance:", "Spillover", "Curve");
  }

  @Test
  void anUnsuitableAnalysisLeavesTheFitStanding() throws IOException {
    Path flat =
        write(
            "flat.yaml",
            COLUMNS
                + "model: {response: rh, candidates: [temp]}\nanalyses: {curve: {regime: one}}");
    CommandRun run = run("fit", data, "-c", flat, "--json");

    assertThat(run.json().get("fits")).hasSize(1);
    assertThat(run.json().at("/analyses/curve/message").asText()).contains("one is constant");
    assertThat(run.err()).contains("warning: no curve");
  }

  private Path model(String keys) throws IOException {
    return write("model.yaml", COLUMNS + "model: {response: rh, " + keys + "}\n");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
