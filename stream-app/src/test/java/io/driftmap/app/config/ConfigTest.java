package io.driftmap.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
  private static final String MODEL = "model: {response: rh, candidates: [temp]}\n";

  @Test
  void fillsInTheDefaults() {
    Config config = Config.parse(MODEL + "window: {length: 3d, hop: 1h30m}", "a.yaml");

    assertThat(config.window().length()).isEqualTo(Duration.ofDays(3));
    assertThat(config.window().grace()).isEqualTo(Duration.ofMinutes(90));
    assertThat(config.model().fieldModel().candidates()).containsExactly("intercept", "temp");
    assertThat(config.model().quantiles()).containsExactly(0.5);
    assertThat(config.alerts()).isEqualTo(new Alerts(2000, 0.25, Optional.empty()));
    assertThat(config.kafka().topics().events()).isEqualTo("driftmap.events");
  }

  @Test
  void keepsBooleanLikeColumnNamesAsText() {
    Model model = Config.parse("model: {response: no, candidates: [y], global: on}", "a").model();

    assertThat(model.response()).isEqualTo("no");
    assertThat(model.terms()).containsExactly("y", "on");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          windw: {}                               | unknown key windw; did you mean window?
          window: {lenght: 1h, hop: 1h}           | did you mean window.length?
          window: {length: 72, hop: 1h}           | window.length must be a duration
          window: {length: 1h, hop: 2h}           | window.hop is longer than window.length
          window: {length: 1h}                    | window.hop is missing
          columns: {lon: a}                       | columns.lat is missing
          columns: {lon: a, lat: b, x: c}         | either lon and lat, or x and y
          alerts: {minEffect: lots}               | alerts.minEffect must be a number
          kafka: {partitions: 0}                  | kafka.partitions must be a whole number
          kafka: {topics: {fits: driftmap.events}}| five different topics
          name: a/b                               | name must be up to 100 letters
          analyses: {zonez: {}}                   | did you mean analyses.zones?
          model: {}                               | Duplicate field
          window: [                               | not valid YAML
          """)
  void namesTheFileTheKeyAndTheFix(String line, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> Config.parse(MODEL + line, "a.yaml"))
        .withMessageStartingWith("a.yaml")
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          global: [temp]         | repeats the term temp
          global: [rh]           | names the response
          quantiles: [50]        | model.quantiles is wrong
          roughness: smooth      | must be plane or laplacian
          weights: {temp: 1}     | model.weights.intercept is missing
          """)
  void checksTheModel(String entry, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> Config.parse(MODEL.replace("}", ", " + entry + "}"), "a.yaml"))
        .withMessageContaining(message);
  }

  @Test
  void takesSecretsFromTheEnvironmentOnlyWhenAsked() {
    KafkaSettings kafka =
        Config.parse(MODEL + "kafka: {properties: {ssl.key.password: 'a${PASS}'}}", "a").kafka();

    assertThat(kafka.properties(Map.of("PASS", "$1\\")::get))
        .containsEntry("ssl.key.password", "a$1\\");
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> kafka.properties(name -> null))
        .withMessageContaining("environment variable PASS");
  }

  @Test
  void aSyntaxErrorDoesNotQuoteItsLine() {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> Config.parse(MODEL + "kafka: {properties: {a: \"hunter2}}", "a"))
        .withMessageNotContaining("hunter2");
  }
}
