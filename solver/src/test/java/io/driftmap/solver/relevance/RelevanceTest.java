package io.driftmap.solver.relevance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.regression.Grid;
import io.driftmap.solver.regression.Reference;
import io.driftmap.solver.regression.UnsuitableException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelevanceTest {
  @Test
  void meetsTheReference() {
    Reference reference = Reference.of("relevance", List.of("x1", "x2", "x3"));
    Relevance method =
        new Relevance(
            Family.GAUSSIAN,
            Relevance.Kernel.FIXED,
            Optional.of(0.3),
            Relevance.Criterion.AICC,
            Optional.of(1.0),
            2,
            false);
    assertThat(reference.expected().get("fits"))
        .hasSize(3)
        .allSatisfy(
            expected -> {
              RelevanceFit fit =
                  method.fit(
                      reference.readings(),
                      List.of(
                          new Place(
                              expected.get("at").get(0).asDouble(),
                              expected.get("at").get(1).asDouble())));
              RelevanceFit.Local local = fit.places().get(0);
              assertThat(local.objective())
                  .isCloseTo(expected.get("objective").asDouble(), withinPercentage(1e-4));
              for (int j = 0; j < 4; j++) {
                double wanted = expected.get("coefficients").get(fit.terms().get(j)).asDouble();
                assertThat(local.coefficients().get(j))
                    .isCloseTo(wanted, within(wanted == 0 ? 0 : 1e-5));
              }
            });
  }

  @ParameterizedTest
  @CsvSource({"GAUSSIAN, FIXED, CV", "BINOMIAL, NEAREST, CV", "POISSON, NEAREST, AICC"})
  void findsTheOneTermThatMatters(
      Family family, Relevance.Kernel kernel, Relevance.Criterion criterion) {
    Readings readings =
        Grid.of(
            6,
            40,
            1,
            (at, x, random) -> {
              double mean = family.mean(at.x() * x[0]);
              return switch (family) {
                case GAUSSIAN -> mean + random.nextGaussian();
                case BINOMIAL -> random.nextDouble() < mean ? 1 : 0;
                case POISSON -> (double) random.doubles(200).filter(u -> u < mean / 200).count();
              };
            });
    RelevanceFit fit =
        new Relevance(family, kernel, Optional.empty(), criterion, Optional.empty(), 2, true)
            .fit(readings);

    assertThat(
            fit.places().stream()
                .mapToDouble(p -> Math.abs(p.coefficients().get(1) - p.place().x()))
                .average()
                .orElseThrow())
        .isLessThan(0.15);
    assertThat(fit.zeroShare(2) + fit.zeroShare(3)).isGreaterThan(1.4);
  }

  @Test
  void aLocallyConstantTermIsNamedAndLeftOut() {
    Readings readings =
        Grid.of(
            12,
            3,
            2,
            (at, x, random) -> {
              x[1] = at.x() < 0.6 ? 7 : x[1];
              return x[0] + x[1] + 0.1 * random.nextGaussian();
            });
    List<RelevanceFit.Local> fits =
        Relevance.DEFAULT
            .withBandwidth(0.08)
            .fit(readings, List.of(new Place(0, 0.5), new Place(1, 0.5)))
            .places();

    assertThat(fits.get(0).constant()).containsExactly("b");
    assertThat(fits.get(0).coefficients().get(2)).isZero();
    assertThat(fits.get(1).coefficients().get(2)).isCloseTo(1, within(0.15));
  }

  @Test
  void aNegativeCountIsNamed() {
    Relevance counts =
        new Relevance(
            Family.POISSON,
            Relevance.Kernel.NEAREST,
            Optional.empty(),
            Relevance.Criterion.AICC,
            Optional.empty(),
            2,
            true);
    assertThatThrownBy(() -> counts.fit(Grid.of(6, 1, 3, (at, x, random) -> -1)))
        .isInstanceOf(UnsuitableException.class)
        .hasMessageContaining("sensor s0", "cannot be negative");
  }
}
