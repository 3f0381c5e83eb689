package io.driftmap.solver.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScoreTestTest {
  private static final FieldModel MODEL = Sample.model().lambda2(20).tolerance(0.01).build();

  @Test
  void evidenceDoesNotDependOnTheImposedScope() {
    Readings readings = Sample.of(100, 36, 1).readings();
    RollingFit rolling = RollingFit.start(MODEL, readings);
    for (Set<String> scope :
        List.of(
            Set.<String>of(),
            Set.of("wave"),
            Set.of("flat"),
            Set.of("intercept", "wave", "flat"))) {
      rolling.refit(readings, List.of(scope));
      List<ScopeEvidence> evidence = rolling.evidence(0);
      assertThat(evidence).extracting(ScopeEvidence::selected).containsExactly(false, true, false);
      assertThat(evidence.get(1).spread()).isCloseTo(Math.sqrt(2), within(0.15));
      assertThat(evidence.get(2).spread()).isLessThan(0.15);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.9})
  void aStrongFieldIsFoundInTheTailsToo(double quantile) {
    Sample strong =
        Sample.of(80, 36, 4)
            .map(
                row ->
                    row.withResponse(row.response() + 3 * Sample.slope(row.place()) * row.wave()));
    FieldModel model = Sample.model().quantiles(List.of(quantile)).lambda2(2).build();
    RollingFit rolling = RollingFit.start(model, strong.readings());
    rolling.refit(strong.readings(), List.of(Set.of()));
    assertThat(rolling.evidence(0).get(1).z()).isGreaterThan(10);
    assertThat(rolling.evidence(0).get(1).spread()).isCloseTo(4 * Math.sqrt(2), within(0.8));
  }

  @Test
  void weatherIsNotMistakenForAField() {
    List<Double> z = new ArrayList<>();
    for (int seed = 0; seed < 40; seed++) {
      double[][] errors = fronts(seed);
      double[][] term = fronts(1000 + seed);
      Sample sample =
          global(Sample.of(80, 48, seed))
              .map(row -> row.withResponse(row.response() + at(errors, row)))
              .map(
                  row ->
                      row.withTerms(row.wave(), row.flat() + at(term, row))
                          .withResponse(row.response() - at(term, row)));
      RollingFit.start(MODEL, sample.readings()).evidence(0).forEach(on -> z.add(on.z()));
    }
    assertThat(z).filteredOn(value -> value > 1.645).hasSizeLessThan(z.size() / 10);
    assertThat(z).filteredOn(value -> value > ScoreTest.THRESHOLD).hasSizeLessThan(3);
  }

  @Test
  void oneBrokenSensorIsNotAField() {
    Sample broken =
        global(Sample.of(100, 36, 2))
            .map(row -> row.sensor().equals("s7") ? row.withResponse(row.response() + 8) : row);
    assertThat(broken.fit().localTerms()).isEmpty();
  }

  @Test
  void twoSitesCanDiffer() {
    Sample pair =
        global(Sample.of(2, 72, 3))
            .map(row -> row.sensor().equals("s0") ? row.withResponse(row.response() + 20) : row);
    assertThat(pair.fit().localTerms()).containsExactly("intercept");
  }

  private static Sample global(Sample sample) {
    return sample.map(r -> r.withResponse(r.response() - Sample.slope(r.place()) * r.wave()));
  }

  /** The amplitudes of four patterns over 48 steps, each with a lag-1 correlation of 0.7. */
  private static double[][] fronts(long seed) {
    Random random = new Random(seed);
    double[][] amplitude = new double[48][4];
    for (int time = 0; time < 48; time++) {
      for (int k = 0; k < 4; k++) {
        amplitude[time][k] =
            time == 0
                ? random.nextGaussian()
                : 0.7 * amplitude[time - 1][k] + Math.sqrt(0.51) * random.nextGaussian();
      }
    }
    return amplitude;
  }

  private static double at(double[][] fronts, Sample.Row row) {
    double[] now = fronts[(int) row.time()];
    double east = Math.cos(Math.PI * row.place().x());
    double north = Math.cos(Math.PI * row.place().y());
    return now[0] + now[1] * east + now[2] * north + now[3] * east * north;
  }
}
