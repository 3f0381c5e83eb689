package io.driftmap.simulator.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpliceTest {
  private static final Duration HOP = Duration.ofHours(6);
  private static final Duration BLOCK = Duration.ofDays(30);

  @Test
  void blocksAreLongKeepTheirHourAndSeasonAndJoinSmoothly() {
    List<Observation> source = recording();
    List<Observation> spliced = spliced(source, 1);
    assertThat(spliced.stream().map(Observation::time))
        .containsExactlyElementsOf(source.stream().map(Observation::time).toList());
    List<Double> jumps = new ArrayList<>();
    int joined = 0;
    for (int at = 1; at < spliced.size(); at++) {
      Map<String, Double> now = spliced.get(at).numbers();
      Map<String, Double> before = spliced.get(at - 1).numbers();
      double days = (now.get("step") - at) / 4;
      assertThat(days % 1).isZero();
      assertThat(Math.abs(days - 365.2425 * Math.round(days / 365.2425))).isLessThanOrEqualTo(7);
      if (now.get("step") != before.get("step") + 1) {
        assertThat(at - joined).isGreaterThanOrEqualTo(120);
        joined = at;
        jumps.add(Math.abs(now.get("y") - before.get("y")));
      }
    }
    // The mean jump is 0.8 within the series, and would be 5.7 between unrelated times.
    assertThat(jumps).hasSizeGreaterThan(20);
    assertThat(jumps.stream().mapToDouble(Double::doubleValue).average().orElseThrow())
        .isLessThan(1.6);
    assertThat(spliced).isEqualTo(spliced(source, 1)).isNotEqualTo(spliced(source, 2));
  }

  private static List<Observation> spliced(List<Observation> source, long seed) {
    List<Observation> out = new ArrayList<>();
    Reshuffle.spliced(source, List.of("y"), BLOCK, Duration.ofDays(7), HOP, BLOCK, seed)
        .run(out::add);
    return out;
  }

  /** Four years of an autoregression, in which each reading knows its step. */
  private static List<Observation> recording() {
    Random random = new Random(5);
    List<Observation> readings = new ArrayList<>();
    double y = 0;
    for (int step = 0; step < 4 * 1461; step++) {
      y = 0.98 * y + random.nextGaussian();
      Instant time = Instant.EPOCH.plus(HOP.multipliedBy(step));
      Map<String, Double> numbers = Map.of("y", y, "step", (double) step);
      readings.add(new Observation("n", "a", time, Location.planar(0, 0), numbers, Map.of()));
    }
    return readings;
  }
}
