package io.driftmap.solver.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftmap.solver.graph.Place;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** With the default settings, and both on single readings and on panels. */
class InvarianceTest {
  private static Sample sample(boolean panel, long seed) {
    return panel ? Sample.of(40, 24, seed) : Sample.of(250, 1, seed);
  }

  @Property(tries = 12, seed = "1")
  void theResponsesUnitChangesOnlyTheUnits(
      @ForAll boolean panel, @ForAll long seed, @ForAll @IntRange(min = -9, max = 9) int power) {
    double scale = 3.7 * Math.pow(10, power);
    Sample plain = sample(panel, seed);
    Sample changed = plain.map(row -> row.withResponse(scale * (row.response() + 273.15)));
    FieldFit before = plain.fit();
    FieldFit after = changed.fit();
    double[] undone =
        Arrays.stream(changed.predictions(after)).map(y -> y / scale - 273.15).toArray();
    assertThat(undone).containsExactly(plain.predictions(before), within(1e-6));
    assertThat(after.objective() / scale).isCloseTo(before.objective(), withinPercentage(1e-5));
    assertSameSlope(before, after, scale);
  }

  @Property(tries = 12, seed = "2")
  void aTermsUnitChangesOnlyItsCoefficient(
      @ForAll boolean panel, @ForAll long seed, @ForAll @IntRange(min = -9, max = 9) int power) {
    double scale = -1.8 * Math.pow(10, power);
    Sample plain = sample(panel, seed);
    Sample changed = plain.map(row -> row.withTerms(scale * (row.wave() + 1013), row.flat() - 40));
    FieldFit before = plain.fit();
    FieldFit after = changed.fit();
    assertThat(changed.predictions(after)).containsExactly(plain.predictions(before), within(1e-6));
    assertSameSlope(before, after, 1 / scale);
  }

  @Property(tries = 12, seed = "3")
  void theCoordinatesUnitChangesNothing(
      @ForAll boolean panel,
      @ForAll boolean grid,
      @ForAll long seed,
      @ForAll @IntRange(min = -6, max = 6) int power) {
    double scale = 0.3048 * Math.pow(10, power);
    UnaryOperator<Place> snap =
        at -> grid ? new Place(Math.rint(12 * at.x()) / 12, Math.rint(12 * at.y()) / 12) : at;
    UnaryOperator<Place> move = at -> new Place(scale * (at.x() + 48), scale * (at.y() - 19));
    Sample plain = sample(panel, seed).map(row -> row.at(snap.apply(row.place())));
    Sample changed = plain.map(row -> row.at(move.apply(row.place())));
    FieldFit before = plain.fit();
    FieldFit after = changed.fit();
    assertThat(changed.predictions(after)).containsExactly(plain.predictions(before), within(1e-6));
    assertSameSlope(before, after, 1);
    Place between = new Place(0.4321, 0.6789);
    assertThat(after.coefficient("wave", move.apply(between)))
        .isCloseTo(before.coefficient("wave", between), within(1e-6));
  }

  @Property(tries = 12, seed = "4")
  void anOutlierMayMoveOutToABillion(@ForAll boolean panel, @ForAll boolean up, @ForAll long seed) {
    Sample plain = sample(panel, seed);
    Sample.Row victim = plain.rows().get(Math.floorMod(seed, plain.rows().size()));
    Function<Double, FieldFit> fitWith =
        far -> plain.map(row -> row.equals(victim) ? row.withResponse(up ? far : -far) : row).fit();
    FieldFit near = fitWith.apply(1e3);
    FieldFit far = fitWith.apply(1e9);
    assertThat(plain.predictions(far)).containsExactly(plain.predictions(near));
    assertThat(far.terms()).isEqualTo(near.terms());
    assertThat(far.evidence()).isEqualTo(near.evidence());
    assertThat(far.converged()).isTrue();
    assertThat(plain.slopeError(far)).isLessThan(0.6);
  }

  @Property(tries = 4, seed = "5")
  void neitherRowOrderNorThreadsChangeABit(@ForAll boolean panel, @ForAll long seed)
      throws Exception {
    Sample plain = sample(panel, seed);
    FieldModel model = Sample.model().quantiles(List.of(0.25, 0.5, 0.9)).build();
    List<FieldFit> expected = model.fit(plain.readings());
    for (int threads : new int[] {1, 5}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      List<FieldFit> fits = pool.submit(() -> model.fit(plain.shuffled(threads).readings())).get();
      pool.shutdown();
      for (int q = 0; q < fits.size(); q++) {
        assertThat(plain.predictions(fits.get(q)))
            .containsExactly(plain.predictions(expected.get(q)));
        assertThat(fits.get(q).terms()).isEqualTo(expected.get(q).terms());
      }
    }
  }

  private static void assertSameSlope(FieldFit before, FieldFit after, double unit) {
    assertThat(after.localTerms()).isEqualTo(before.localTerms());
    assertThat(after.term("wave").value() / unit)
        .isCloseTo(before.term("wave").value(), within(1e-6));
    assertThat(after.term("wave").standardError() / Math.abs(unit))
        .isCloseTo(before.term("wave").standardError(), withinPercentage(1e-3));
  }
}
