package io.driftmap.solver.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftmap.solver.field.FieldModel.Algorithm;
import io.driftmap.solver.field.FieldModel.Roughness;
import io.driftmap.solver.field.FieldModel.Tuning;
import io.driftmap.solver.field.UnfittableException.Kind;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldModelTest {
  @ParameterizedTest
  @CsvSource({
    "400, 1, PLANE, SCORE", "400, 1, LAPLACIAN, SCORE", "400, 1, PLANE, SPATIAL_BLOCKS",
    "400, 1, LAPLACIAN, SPATIAL_BLOCKS", "80, 3, PLANE, SCORE", "60, 30, PLANE, SCORE",
    "60, 30, PLANE, SPATIAL_BLOCKS"
  })
  void findsTheLocalTermAndItsField(int sites, int steps, Roughness roughness, Tuning tuning) {
    Sample sample = Sample.of(sites, steps, 1);
    FieldFit fit = sample.fit(Sample.model().roughness(roughness).tuning(tuning));
    assertThat(fit.localTerms()).containsExactly("wave");
    assertThat(fit.converged()).isTrue();
    assertThat(sample.slopeError(fit)).isLessThan(0.6);
    assertThat(fit.term("flat").value()).isCloseTo(-1, within(0.25));
    assertThat(fit.residualScale()).isCloseTo(1, within(0.25));
  }

  @Test
  void bothAlgorithmsAgreeOnATunedProblem() {
    Sample sample = Sample.of(200, 2, 2);
    FieldFit admm = sample.fit();
    FieldFit gradient = sample.fit(Sample.model().algorithm(Algorithm.PROXIMAL_GRADIENT));
    assertThat(gradient.converged()).isTrue();
    assertThat(gradient.objective()).isCloseTo(admm.objective(), withinPercentage(0.01));
    assertThat(sample.predictions(gradient)).containsExactly(sample.predictions(admm), within(0.1));
  }

  @Test
  void aFixedLambda1SelectsThroughPilotWeights() {
    Sample sample = Sample.of(400, 1, 3);
    assertThat(sample.fit(Sample.model().lambda1(0)).localTerms()).hasSize(3);
    assertThat(sample.fit(Sample.model().lambda1(100)).localTerms()).containsExactly("wave");
    assertThat(sample.fit(Sample.model().lambda1(1e4)).localTerms()).isEmpty();
  }

  @Test
  void crossValidationAvoidsAPoorK() {
    assertThat(Sample.of(400, 1, 4).fit(Sample.model().neighbours(List.of(1, 10))).neighbours())
        .isEqualTo(10);
  }

  @Test
  void aRougherFieldGetsLessSmoothing() {
    Sample wavy = Sample.of(500, 2, 5);
    Sample rough =
        wavy.map(
            row ->
                row.withResponse(row.response() + 3 * row.wave() * Math.sin(25 * row.place().y())));
    assertThat(rough.fit().lambda2("wave")).isLessThan(wavy.fit().lambda2("wave") / 3);
  }

  @Test
  void aLargeNetworkIsTunedOnPatches() {
    Sample sample = Sample.of(31_000, 1, 16);
    FieldFit fit = sample.fit(Sample.model().tolerance(0.01));
    assertThat(fit.localTerms()).containsExactly("wave");
    assertThat(sample.slopeError(fit)).isLessThan(0.1);
  }

  @Test
  void predictsBetweenSitesAndLevelsOffBeyondThem() {
    FieldFit fit = Sample.of(300, 8, 6).fit();
    assertThat(Sample.of(300, 1, 7).slopeError(fit)).isLessThan(0.2);
    assertThat(fit.coefficient("wave", new Place(1e6, -1e6))).isBetween(-0.5, 4.5);
  }

  @Test
  void predictedQuantilesNeverCross() {
    List<FieldFit> fits =
        Sample.model()
            .quantiles(List.of(0.55, 0.45, 0.5))
            .build()
            .fit(Sample.of(150, 1, 8).readings());
    int crossed = 0;
    for (Sample.Row row : Sample.of(200, 1, 9).rows()) {
      double[] values = {5 * row.wave(), 5 * row.flat()};
      double[] all = FieldFit.predictAll(fits, row.place(), values);
      assertThat(new double[] {all[1], all[2], all[0]}).isSorted();
      crossed += fits.get(0).predict(row.place(), values) < all[0] ? 1 : 0;
    }
    assertThat(crossed).as("places where the separate fits cross").isPositive();
  }

  @Test
  void diagnosticsMatchTheirDefinitions() {
    Sample sample = Sample.of(301, 1, 10);
    FieldFit fit = sample.fit();
    double[] fitted = sample.predictions(fit);
    double[] y = sample.rows().stream().mapToDouble(Sample.Row::response).toArray();
    double median = Arrays.stream(y).sorted().toArray()[150];
    double loss = IntStream.range(0, 301).mapToDouble(i -> Math.abs(y[i] - fitted[i]) / 2).sum();
    double constant = Arrays.stream(y).map(value -> Math.abs(value - median) / 2).sum();
    assertThat(fit.checkLoss()).isCloseTo(loss / 301, within(1e-9));
    assertThat(fit.pseudoR2()).isCloseTo(1 - loss / constant, within(1e-9));
    assertThat(Moran.of(new double[] {1, 2, 3, 6}, new int[][] {{1}, {0}, {1}, {2}}))
        .isCloseTo(4.0 / 14, within(1e-12));
  }

  @Test
  void moransIShowsAPatternThatTheModelLeaves() {
    Sample hilly = Sample.of(300, 1, 11).map(r -> r.withResponse(r.response() + 8 * r.place().y()));
    assertThat(hilly.fit(Sample.model().interceptCandidate(false)).moransI()).isGreaterThan(0.5);
    assertThat(hilly.fit().moransI()).isCloseTo(0, within(0.15));
  }

  @Test
  void aMediansStandardErrorIsTheTextbookOne() {
    FieldFit fit =
        Sample.of(3000, 1, 12)
            .map(r -> r.withResponse(r.response() - Sample.slope(r.place()) * r.wave()))
            .fit();
    assertThat(fit.term("flat").standardError())
        .isCloseTo(Math.sqrt(Math.PI / 2 / 3000), withinPercentage(12));
  }

  @Test
  void panelErrorsGrowWithWhatSensorsShare() {
    double[] weather = new Random(1).doubles(48, -2, 2).toArray();
    Sample sample =
        Sample.of(80, 48, 13).map(r -> r.withResponse(r.response() + weather[(int) r.time()]));
    double naive =
        sample
            .fit(Sample.model().errors(FieldModel.Errors.INDEPENDENT))
            .term("intercept")
            .standardError();
    assertThat(sample.fit().term("intercept").standardError()).isGreaterThan(3 * naive);
  }

  @ParameterizedTest
  @CsvSource({"1, 12.7062", "2, 4.3027", "3, 3.1824", "5, 2.5706", "15, 2.1314"})
  void wideningGivesStudentsPoint(int freedom, double point) {
    assertThat(1.96 * Math.sqrt(SumVariance.widening(freedom)))
        .isCloseTo(point, withinPercentage(0.3));
  }

  @Test
  void progressRisesToOne() {
    List<Double> shares = new ArrayList<>();
    Sample.model()
        .quantiles(List.of(0.3, 0.7))
        .build()
        .fit(Sample.of(100, 2, 14).readings(), (stage, share) -> shares.add(share));
    assertThat(shares).isSorted().startsWith(0.0).endsWith(1.0).hasSizeGreaterThan(4);
  }

  @Test
  void refusalsNameTheirCause() {
    Sample sample = Sample.of(50, 1, 15);
    assertRefused(
        sample.map(r -> r.withTerms(r.wave(), 7)), Kind.CONSTANT_TERM, "flat is constant");
    assertRefused(
        sample.map(r -> r.withTerms(r.wave(), 32 + 1.8 * r.wave())),
        Kind.COLLINEAR_TERMS,
        "flat is collinear with wave");
    assertRefused(Sample.of(3, 1, 1), Kind.TOO_FEW_READINGS, "at least 4");
    assertRefused(
        sample.map(r -> r.withTerms(1e200 * r.wave(), r.flat())), Kind.EXTREME_VALUES, "wave");
    assertThatThrownBy(() -> sample.fit(FieldModel.builder().candidates(List.of("wav"))))
        .hasMessageContaining("wav is not among the terms [wave, flat]");
  }

  private static void assertRefused(Sample sample, Kind kind, String words) {
    assertThatThrownBy(sample::fit)
        .isInstanceOfSatisfying(
            UnfittableException.class, e -> assertThat(e.kind()).isEqualTo(kind))
        .hasMessageContaining(words);
  }
}
