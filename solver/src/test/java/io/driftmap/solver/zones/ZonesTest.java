package io.driftmap.solver.zones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.regression.Estimate;
import io.driftmap.solver.regression.Grid;
import io.driftmap.solver.regression.UnsuitableException;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ZonesTest {
  @ParameterizedTest
  @EnumSource(Zones.Weights.class)
  void wellSeparatedGroupsGiveLeastSquaresOnThem(Zones.Weights weights) {
    Readings readings =
        Grid.of(
            6,
            20,
            1,
            (at, x, random) ->
                5 + (at.x() < 0.5 ? 1 : 3) * x[0] + x[1] + 0.3 * random.nextGaussian());
    ZonesFit fit = new Zones(weights, 4, Zones.DEFAULT.psi(), true, 0).fit(readings, List.of("a"));

    DMatrixRMaj design = new DMatrixRMaj(readings.size(), 5);
    DMatrixRMaj response = new DMatrixRMaj(readings.size(), 1);
    for (int i = 0; i < readings.size(); i++) {
      int zone = readings.sites().get(readings.site(i)).x() < 0.5 ? 0 : 1;
      assertThat(fit.membership()).containsEntry(readings.sensor(i), zone);
      design.set(i, 2, 1);
      design.set(i, 3, readings.value(i, 1));
      design.set(i, 4, readings.value(i, 2));
      design.set(i, zone, readings.value(i, 0) - fit.centres().get("a"));
      response.set(i, readings.response(i));
    }
    DMatrixRMaj expected = new DMatrixRMaj(5, 1);
    assertThat(CommonOps_DDRM.solve(design, response, expected)).isTrue();
    assertThat(fit.zones()).hasSize(2);
    for (int zone = 0; zone < 2; zone++) {
      Estimate slope = fit.zones().get(zone).get("a");
      assertThat(slope.value()).isCloseTo(expected.get(zone), within(1e-7));
      assertThat(slope.standardError()).isCloseTo(0.3 / Math.sqrt(360), withinPercentage(60));
      assertThat(fit.zones().get(zone).get("b").value()).isCloseTo(expected.get(3), within(1e-7));
    }
  }

  @Test
  void equalZonesThatDoNotTouchAreOneOnALargeNetwork() {
    Readings readings =
        Grid.of(
            18,
            8,
            2,
            (at, x, random) ->
                (Math.abs(at.x() - 0.5) < 0.25 ? 3 : 1) * x[0] + 0.3 * random.nextGaussian());
    ZonesFit fit = Zones.DEFAULT.fit(readings, List.of("intercept", "a"));

    assertThat(fit.zones()).hasSize(2);
    assertThat(fit.membership().get("s0")).isEqualTo(fit.membership().get("s17"));
  }

  @Test
  void oneReadingASiteIsTooFew() {
    assertThatThrownBy(
            () -> Zones.DEFAULT.fit(Grid.of(6, 1, 3, (at, x, random) -> x[0]), List.of("a")))
        .isInstanceOf(UnsuitableException.class)
        .hasMessageContaining("too few readings a site");
  }
}
