package io.driftmap.solver.quantile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class OrderStatisticsTest {
  @Property(tries = 200, seed = "1")
  void quantilesAreThoseOfSorting(
      @ForAll @IntRange(min = 2, max = 60) int size,
      @ForAll @DoubleRange(min = 0, max = 1) double level,
      @ForAll long seed) {
    double[] values = new Random(seed).ints(size, -8, 8).asDoubleStream().toArray();
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double position = level * (size - 1);
    int below = Math.min(size - 2, (int) position);
    assertThat(OrderStatistics.quantile(values, level))
        .isCloseTo(
            sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]),
            within(1e-12));
  }
}
