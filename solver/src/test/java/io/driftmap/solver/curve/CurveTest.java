package io.driftmap.solver.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.regression.Grid;
import io.driftmap.solver.regression.Reference;
import io.driftmap.solver.regression.UnsuitableException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CurveTest {
  @Test
  void meetsTheReference() {
    Reference reference = Reference.of("curve", List.of("regime", "x1", "x2"));
    assertThat(reference.expected().get("fits"))
        .hasSize(10)
        .allSatisfy(
            expected -> {
              CurveFit fit =
                  new Curve(
                          List.of("regime"),
                          Curve.Loss.CHECK,
                          expected.get("quantile").asDouble(),
                          List.of(0.2),
                          Curve.Validation.BLOCK,
                          2,
                          false)
                      .fit(reference.readings(), List.of(List.of(expected.get("at").asDouble())));
              CurveFit.Point point = fit.points().get(0);
              assertThat(point.objective())
                  .isCloseTo(expected.get("objective").asDouble(), withinPercentage(1e-4));
              for (int j = 0; j < 3; j++) {
                assertThat(point.coefficients().get(j).value())
                    .isCloseTo(
                        expected.get("coefficients").get(fit.terms().get(j)).asDouble(),
                        within(1e-3));
              }
            });
  }

  @ParameterizedTest
  @EnumSource(Curve.Loss.class)
  void followsARegimeOfTwoVariables(Curve.Loss loss) {
    Readings readings =
        Grid.of(
            20,
            1,
            1,
            (at, x, random) -> {
              x[1] = random.nextDouble();
              x[2] = random.nextDouble();
              return (x[1] - 2 * x[2]) * x[0] + 0.05 * random.nextGaussian();
            });

    assertThat(
            new Curve(List.of("b", "c"), loss, 0.5, List.of(), Curve.Validation.BLOCK, 3, false)
                .fit(readings)
                .points())
        .hasSize(9)
        .allSatisfy(
            p ->
                assertThat(p.coefficients().get(1).value())
                    .isCloseTo(p.at().get(0) - 2 * p.at().get(1), within(0.15)));
  }

  @Test
  void detrendingRemovesASlopeThatOnlyASharedTrendMakes() {
    Readings readings =
        Grid.of(
            15,
            1,
            2,
            (at, x, random) -> {
              x[0] += 10 * at.x();
              return 10 * at.x() + 0.1 * random.nextGaussian();
            });
    for (boolean detrend : List.of(false, true)) {
      CurveFit fit =
          new Curve(
                  List.of("c"),
                  Curve.Loss.SQUARED,
                  0.5,
                  List.of(),
                  Curve.Validation.ONE,
                  3,
                  detrend)
              .fit(readings);
      assertThat(fit.points().get(1).coefficients().get(1).value())
          .isCloseTo(detrend ? 0 : 0.9, within(0.15));
    }
  }

  @Test
  void aConstantRegimeIsNamed() {
    Readings readings = Grid.of(6, 1, 3, (at, x, random) -> x[2] = 1);
    assertThatThrownBy(() -> Curve.of(List.of("c")).fit(readings))
        .isInstanceOf(UnsuitableException.class)
        .hasMessageContaining("regime c is constant");
  }
}
