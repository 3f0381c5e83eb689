package io.driftmap.simulator.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.simulator.paper.AccuracyStudy.Accuracy;
import io.driftmap.solver.field.FieldModel;
import java.util.List;
import org.junit.jupiter.api.Test;

class PaperStudiesTest {
  @Test
  void aGlobalFitHasTheFieldErrorsOfThePapersTableOne() {
    FieldModel global = PaperSimulation.model().candidates(List.of()).build();
    Accuracy accuracy = AccuracyStudy.run(global, NoiseLaw.NORMAL, 10, 1, () -> {});
    assertThat(accuracy.mseX1()).isCloseTo(6.824, withinPercentage(5));
    assertThat(accuracy.mseX3()).isCloseTo(3.081, withinPercentage(5));
  }

  @Test
  void theDefaultsBeatThePaperUnderEveryLaw() {
    double sum = 0;
    for (NoiseLaw law : NoiseLaw.values()) {
      Accuracy accuracy = AccuracyStudy.run(PaperSimulation.model().build(), law, 3, 1, () -> {});
      double ratio = accuracy.mseRatioTo(AccuracyStudy.published(law));
      assertThat(ratio).as(law.label()).isLessThan(1);
      assertThat(accuracy.sensitivity()).isEqualTo(1);
      assertThat(accuracy.specificity()).isEqualTo(1);
      sum += ratio;
    }
    assertThat(sum / NoiseLaw.values().length).isLessThan(0.6);
  }

  /** 210 intervals a design, so the band is wider than the full study's. */
  @Test
  void intervalsCoverWithAndWithoutCorrelation() {
    assertThat(CoverageStudy.SETTINGS)
        .filteredOn(setting -> List.of("independent", "correlated-panel").contains(setting.name()))
        .hasSize(2)
        .allSatisfy(
            setting ->
                assertThat(CoverageStudy.run(setting, 30, 1, () -> {}).all())
                    .isBetween(0.9, 0.995));
  }
}
