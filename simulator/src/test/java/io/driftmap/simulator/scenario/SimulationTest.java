package io.driftmap.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.schemas.Observation;
import io.driftmap.simulator.score.Planted;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void aSeedFixesTheReadings() {
    Scenario scenario = Scenarios.parse(Scenarios.text("churn"), "{hops: 30}", "churn");
    assertThat(readings(Simulation.of(scenario, 4)))
        .isEqualTo(readings(Simulation.of(scenario, 4)))
        .isNotEqualTo(readings(Simulation.of(scenario, 5)));
  }

  @Test
  void theTruthSaysExactlyWhichReadingsChangedAndByHowMuch() {
    String small = "{sensors: 40, hops: 20, changes: [%s]}";
    Simulation quiet = simulation(small.formatted(""));
    Simulation shifted = simulation(small.formatted("{term: temp, at: 8, size: 2, share: 0.25}"));
    Planted planted = shifted.truth().planted().get(0);
    assertThat(planted.sensors()).hasSize(10);
    assertThat(planted.size()).isEqualTo(2 * 3 / 4.0);
    assertShifted(readings(quiet), readings(shifted), planted, 12);
  }

  @Test
  void theNoiseHasItsScaleAndItsPersistence() {
    int sensors = 30;
    double[] noise =
        readings(simulation("{sensors: 30, hops: 3000}")).stream()
            .mapToDouble(r -> value(r, "rh") - 90 + 2 * value(r, "temp") + 0.5 * value(r, "wind"))
            .toArray();
    double squares = 0;
    double lagged = 0;
    for (int at = sensors; at < noise.length; at++) {
      squares += noise[at] * noise[at];
      lagged += noise[at] * noise[at - sensors];
    }
    assertThat(Math.sqrt(squares / noise.length)).isCloseTo(3, within(0.1));
    assertThat(lagged / squares).isCloseTo(0.7, within(0.03));
  }

  @Test
  void lateAndRepeatedDeliveryLosesNothing() {
    List<Observation> sent = readings(simulation("{sensors: 20, hops: 50}"));
    List<Observation> delivered =
        readings(simulation("{sensors: 20, hops: 50, delivery: {late: 0.2, duplicate: 0.1}}"));
    assertThat(Set.copyOf(delivered)).isEqualTo(Set.copyOf(sent));
    assertThat(delivered.size()).isBetween(1050, 1150);
    assertThat(delivered.stream().distinct().toList()).isNotEqualTo(sent);
  }

  @Test
  void aShuffleMovesWholeBlocksAndKeepsEveryValue() {
    List<Observation> source = readings(simulation("{sensors: 5, hops: 48}"));
    List<Observation> shuffled =
        readings(Reshuffle.of(source, Duration.ofHours(6), HOUR, HOUR.multipliedBy(12), 3));
    List<Map<String, Double>> values = source.stream().map(Observation::numbers).toList();
    assertThat(shuffled.stream().map(Observation::time))
        .containsExactlyElementsOf(source.stream().map(Observation::time).toList());
    assertThat(shuffled.stream().map(Observation::numbers).toList())
        .isNotEqualTo(values)
        .containsExactlyInAnyOrderElementsOf(values);
    for (int at = 0; at < shuffled.size(); at++) {
      assertThat(values.indexOf(shuffled.get(at).numbers()) % 30).isEqualTo(at % 30);
    }
  }

  @Test
  void aShiftInRealReadingsTurnsAboutTheTermsMean() {
    Reshuffle shuffled =
        Reshuffle.of(readings(simulation("{sensors: 20, hops: 30}")), HOUR, HOUR, HOUR, 3)
            .first(20);
    Reshuffle shifted = shuffled.plant("rh", "temp", 0.5, 0.25, Shape.DISC, 10);
    double mean =
        readings(shuffled).stream().collect(Collectors.averagingDouble(r -> value(r, "temp")));
    assertThat(shifted.truth().hops()).isEqualTo(20);
    assertShifted(readings(shuffled), readings(shifted), shifted.truth().planted().get(0), mean);
  }

  private static void assertShifted(
      List<Observation> before, List<Observation> after, Planted planted, double mean) {
    for (int at = 0; at < before.size(); at++) {
      Observation reading = before.get(at);
      boolean covered =
          planted.sensors().contains(reading.sensor()) && !reading.time().isBefore(planted.onset());
      assertThat(value(after.get(at), "rh") - value(reading, "rh"))
          .isCloseTo(covered ? planted.size() * (value(reading, "temp") - mean) : 0, within(1e-4));
    }
  }

  private static Simulation simulation(String yaml) {
    return Simulation.of(Scenarios.parse(yaml, "test"), 1);
  }

  private static double value(Observation reading, String name) {
    return reading.numbers().get(name);
  }

  private static List<Observation> readings(Simulation simulation) {
    List<Observation> readings = new ArrayList<>();
    simulation.run(readings::add);
    return readings;
  }
}
