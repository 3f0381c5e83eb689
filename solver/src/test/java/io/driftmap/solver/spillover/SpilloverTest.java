package io.driftmap.solver.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.regression.Grid;
import io.driftmap.solver.regression.Reference;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpilloverTest {
  @ParameterizedTest
  @CsvSource({"unpenalised, NONE", "lasso, LASSO", "supNorm, SUP_NORM"})
  void meetsTheReference(String key, Spillover.Penalty penalty) {
    Reference reference = Reference.of("spillover", List.of("x1", "x2"));
    JsonNode expected = reference.expected().get(key);
    SpilloverFit fit =
        new Spillover(
                4,
                Spillover.DEFAULT.quantiles(),
                penalty,
                true,
                Spillover.Criterion.BIC,
                Optional.of(0.5))
            .fit(reference.readings());

    assertThat(fit.objective())
        .isCloseTo(expected.get("objective").asDouble(), withinPercentage(1e-4));
    for (Map.Entry<String, JsonNode> term : expected.get("coefficients").properties()) {
      for (int k = 0; k < 5; k++) {
        assertThat(fit.values(term.getKey()).get(k))
            .isCloseTo(term.getValue().get(k).asDouble(), within(1e-3));
      }
    }
  }

  @Test
  void onlyTheSlopeThatSpreadsTheNoiseVaries() {
    SpilloverFit fit =
        Spillover.DEFAULT.fit(
            Grid.of(
                10,
                10,
                1,
                (at, x, random) -> {
                  x[0] = 4 * random.nextDouble();
                  return x[0] + 3 * x[1] + (0.5 + x[0]) * random.nextGaussian();
                }));

    assertThat(fit.varies("a")).isTrue();
    assertThat(fit.varies("c")).isFalse();
    assertThat(fit.coefficients().get("lag"))
        .allSatisfy(lag -> assertThat(Math.abs(lag.value())).isLessThan(4 * lag.standardError()));
  }

  @Test
  void sensorsNeedNotReportAtTheSameInstant() {
    Readings aligned = Grid.of(6, 8, 2, (at, x, random) -> x[0] + random.nextGaussian());
    Readings.Builder jittered = Readings.builder(Geometry.PLANE, aligned.terms());
    for (int i = 0; i < aligned.size(); i++) {
      jittered.add(
          aligned.sensor(i),
          aligned.sites().get(aligned.site(i)),
          3600 * aligned.time(i) + aligned.site(i),
          aligned.response(i),
          new double[] {aligned.value(i, 0), aligned.value(i, 1), aligned.value(i, 2)});
    }
    Spillover plain = Spillover.DEFAULT.with(Spillover.Penalty.NONE, true);

    assertThat(plain.fit(jittered.build()).objective())
        .isCloseTo(plain.fit(aligned).objective(), withinPercentage(1e-4));
  }
}
