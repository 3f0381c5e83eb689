package io.driftmap.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.driftmap.app.testing.Feed;
import io.driftmap.schemas.Observation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  private static final String MODEL =
      "model: {response: no2, candidates: [temp, state, direction(wd)]}\n";
  private static final Values VALUES =
      Config.parse(
              MODEL
                  + """
      values:
        no2: {valid: [0, 2000], flag: {column: f, good: [V, 1]}, units: {column: u, factors: {ug/m3: 1, ppb: 2}}}
        temp: {missing: [85, ERR]}
      """,
              "values")
          .values();

  @ParameterizedTest
  @CsvSource({
    "85, V, µg/m³, 85,",
    "30, 1, ppb, 60,",
    "30, , , 30,",
    "<0.5, V, ppb, 0.5,",
    "ND, V, , 0,",
    ">500, V, , 500,",
    "30, N, ppb, , FLAG",
    "30, 0, ppb, , FLAG",
    "30, V, ppm, , UNIT",
    "1500, V, ppb, , RANGE",
    "-1, V, , , RANGE"
  })
  void aValueIsConvertedOrLeftOutWithItsCauseAndOnlyOnce(
      String value, String flag, String unit, Double clean, Values.Cause cause) {
    List<Values.Cause> causes = new ArrayList<>();
    Observation once =
        VALUES.clean(
            reading("no2", value, "f", flag, "u", unit), omission -> causes.add(omission.cause()));

    assertThat(once.numbers().get("no2")).isEqualTo(clean);
    assertThat(VALUES.clean(once, omission -> causes.add(omission.cause()))).isEqualTo(once);
    assertThat(causes).isEqualTo(Stream.ofNullable(cause).toList());
  }

  @Test
  void codesHoldForOneColumnAndWordsStayWordsWhereTheyMayBeCategories() {
    Observation clean =
        VALUES.clean(
            reading("no2", "85", "temp", "85", "state", "ND", "wd", "NNW"), omission -> {});
    assertThat(clean.numbers()).isEqualTo(Map.of("no2", 85.0, "wd", 337.5));
    assertThat(clean.labels()).isEqualTo(Map.of("state", "ND"));
    assertThat(VALUES.clean(reading("temp", "ERR"), omission -> {}).labels()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "values: {no2: {count: true}} | did you mean values.no2.counter",
        "values: {no2: {valid: [5, 1]}} | values.no2.valid must be the lowest and the highest",
        "values: {no2: {flag: {column: f}}} | values.no2.flag.good is missing",
        "values: {no2: {flag: {column: state, good: a}}} | names a column of the model",
        "values: {no2: {units: {column: u, factors: {ppb: 0}}}} | must be a factor above 0",
        "responses: {o3: {alerts: {minEffect: 1}}} | unknown key responses.o3",
        "networks: {coast: {alerts: {minEffect: -1}}} | alerts.minEffect must be 0 or more (in the settings for the network coast)",
        "networks: {coast: {kafka: {}}} | unknown key networks.coast.kafka",
        "networks: {coast: {thresholds: {name: a, response: o3, above: 1}}} | not o3 (in the settings for the network coast)",
        "thresholds: {name: a} | thresholds[1].above is missing",
        "thresholds: [{name: a, above: 1}, {name: a, below: 0}] | repeats a",
        "window: {length: 9d, hop: 2d, average: 3d} | window.average must be window.hop, a multiple"
      })
  void aWrongSettingNamesItsCause(String yaml, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> Config.parse(MODEL + yaml, "test"))
        .withMessageContaining(message);
  }

  @Test
  void settingsAreLaidOverTheDefaultsKeyByKey() {
    Config config =
        Config.parse(
            """
        model: {response: [a, b], candidates: [x], quantiles: [0.5, 0.9]}
        responses: {b: {alerts: {minEffect: 0.5}}}
        thresholds: {name: high, response: a, above: 1}
        networks: {coast: {model: {response: b, candidates: [z]}, responses: {b: {alerts: {falseAlarmEvery: 99}}}}}
        """,
            "test");
    Config coast = config.forNetwork("coast");

    assertThat(config.byResponse())
        .extracting(one -> one.alerts().minEffect())
        .containsExactly(0.25, 0.5);
    assertThat(coast.alerts()).isEqualTo(new Alerts(99, 0.5, Optional.empty()));
    assertThat(coast.model().terms()).containsExactly("z");
    assertThat(coast.model().quantiles()).containsExactly(0.5, 0.9);
    assertThat(coast.thresholds()).isEmpty();
    assertThat(config.forNetwork("inland").thresholds()).hasSize(1);
  }

  /** As a record gives them: what is a number is one. */
  private static Observation reading(String... pairs) {
    Map<String, Double> numbers = new HashMap<>();
    Map<String, String> labels = new HashMap<>();
    for (int at = 0; at < pairs.length; at += 2) {
      if (pairs[at + 1] != null && pairs[at + 1].matches("-?[0-9]+")) {
        numbers.put(pairs[at], Double.valueOf(pairs[at + 1]));
      } else if (pairs[at + 1] != null) {
        labels.put(pairs[at], pairs[at + 1]);
      }
    }
    return Feed.withValues(Feed.reading("n", 0, 0), numbers, labels);
  }
}
