package io.driftmap.solver.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Data that are legal but degenerate must give finite numbers, under every kind of setting. */
class AwkwardDataTest {
  enum Quirk {
    NONE,
    ROAD,
    TWO_TOWNS,
    REMOTE_SITE,
    SHARED_PLACES,
    CONSTANT_IN_THE_WEST,
    MOSTLY_DRY,
    RARE_INDICATOR,
    WILD_TERM,
    RAGGED,
    ROUNDED,
    CONSTANT_RESPONSE,
    NO_NOISE;

    Sample apply(Sample sample) {
      Sample.Row first = sample.rows().get(0);
      return sample
          .where(row -> this != RAGGED || row.time() <= 30 * Math.pow(row.place().y(), 2))
          .map(row -> change(row, first));
    }

    private Sample.Row change(Sample.Row row, Sample.Row first) {
      double x = row.place().x();
      double y = row.place().y();
      return switch (this) {
        case NONE, RAGGED -> row;
        case ROAD -> row.at(new Place(x, 2 * x));
        case TWO_TOWNS -> row.at(new Place(x, y + (y > 0.5 ? 1000 : 0)));
        case REMOTE_SITE -> row.sensor().equals("s0") ? row.at(new Place(1e6, 1e6)) : row;
        case SHARED_PLACES -> row.at(new Place(Math.rint(5 * x) / 5, Math.rint(3 * y) / 3));
        case CONSTANT_IN_THE_WEST -> withFlat(row, x < 0.5 ? 1 : row.flat());
        case MOSTLY_DRY -> withFlat(row, Math.max(0, row.flat() - 1));
        case RARE_INDICATOR -> withFlat(row, row.equals(first) ? 1 : 0);
        case WILD_TERM -> withFlat(row, row.equals(first) ? 1e6 : row.flat());
        case ROUNDED -> row.withResponse(Math.rint(row.response() / 3));
        case CONSTANT_RESPONSE -> row.withResponse(100);
        case NO_NOISE -> row.withResponse(1 + 2 * row.wave() - row.flat());
      };
    }

    private static Sample.Row withFlat(Sample.Row row, double value) {
      return row.withTerms(row.wave(), value).withResponse(row.response() + row.flat() - value);
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"ROUNDED", "CONSTANT_RESPONSE", "NO_NOISE"})
  void theFieldIsStillFound(Quirk quirk) {
    for (Sample plain : List.of(Sample.of(300, 1, 1), Sample.of(60, 24, 2))) {
      Sample sample = quirk.apply(plain);
      FieldFit fit = sample.fit();
      assertThat(fit.converged()).isTrue();
      assertThat(fit.localTerms()).contains("wave");
      assertThat(fit.term("wave").value()).isCloseTo(2, within(0.5));
      assertFinite(sample, fit);
    }
  }

  @Test
  void exactDataAreFittedExactly() {
    Sample exact = Quirk.NO_NOISE.apply(Sample.of(50, 8, 3));
    assertThat(exact.fit().term("wave").value()).isCloseTo(2, within(1e-6));
    assertThat(exact.fit().localTerms()).isEmpty();
    Sample still = Quirk.CONSTANT_RESPONSE.apply(exact);
    assertThat(still.predictions(still.fit())).containsOnly(100);
  }

  @Property(tries = 250, seed = "1")
  void nothingGivesANanOrACrash(
      @ForAll Quirk quirk,
      @ForAll FieldModel.Roughness roughness,
      @ForAll FieldModel.Tuning tuning,
      @ForAll FieldModel.Errors errors,
      @ForAll long seed) {
    Random random = new Random(seed);
    int sites = random.nextBoolean() ? random.nextInt(1, 4) : random.nextInt(4, 30);
    Sample sample = quirk.apply(Sample.of(sites, random.nextInt(1, 14), seed));
    FieldModel model =
        Sample.model()
            .roughness(roughness)
            .tuning(tuning)
            .errors(errors)
            .standardize(random.nextInt(4) > 0)
            .interceptCandidate(random.nextBoolean())
            .neighbours(random.nextInt(1, 12))
            .quantiles(List.of(random.nextInt(1, 20) / 20.0))
            .build();
    try {
      RollingFit rolling = RollingFit.start(model, sample.readings());
      assertFinite(sample, rolling.fits().get(0));
      assertFinite(
          sample, rolling.refit(sample.readings(), List.of(Set.copyOf(model.candidates()))).get(0));
    } catch (UnfittableException e) {
      assertThat(e.kind()).isNotEqualTo(UnfittableException.Kind.EXTREME_VALUES);
    }
  }

  private static void assertFinite(Sample sample, FieldFit fit) {
    List<Double> all =
        new ArrayList<>(List.of(fit.objective(), fit.gap(), fit.pseudoR2(), fit.moransI()));
    Arrays.stream(sample.predictions(fit)).forEach(all::add);
    all.add(fit.predict(new Place(0.5, 0.5), new double[] {1, 1}));
    fit.terms().forEach(term -> all.addAll(List.of(term.value(), term.standardError())));
    fit.evidence().forEach(on -> all.addAll(List.of(on.z(), on.spread(), on.spreadError())));
    assertThat(all).allMatch(Double::isFinite);
    assertThat(fit.residualScale()).isPositive();
  }
}
