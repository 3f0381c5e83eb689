package io.driftmap.simulator.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

class NoiseLawTest {
  private static final Map<NoiseLaw, ContinuousDistribution> LAWS =
      Map.of(
          NoiseLaw.LAPLACE, LaplaceDistribution.of(0, 2),
          NoiseLaw.T3, TDistribution.of(3),
          NoiseLaw.HETEROSKEDASTIC, TDistribution.of(3),
          NoiseLaw.CAUCHY, CauchyDistribution.of(0, 1));

  @Property(seed = "1", tries = 200)
  void transformKeepsTheProbability(@ForAll @DoubleRange(min = -5, max = 5) double normal) {
    double expected = NormalDistribution.of(0, 1).cumulativeProbability(normal);
    LAWS.forEach(
        (law, distribution) -> {
          double error = law.transform(normal, 1, RandomSource.SPLIT_MIX_64.create(1L));
          assertThat(distribution.cumulativeProbability(error)).isCloseTo(expected, within(1e-9));
        });
  }
}
