package io.driftmap.app.monitor.response.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowsTest {
  @Test
  void aTieGivesItsMiddle() {
    Rows rows = new Rows();
    IntStream.of(7, 1, 2, 2, 9, 4).forEach(residual -> rows.add(residual, 1));

    assertThat(rows.fit(0.5)).isEqualTo(3);
    assertThat(rows.fit(0.25)).isEqualTo(2);
  }

  /** The loss is convex and piecewise linear, so its least value is at one of its corners. */
  @Test
  void noCornerHasALowerCheckLoss() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int count = 1 + random.nextInt(30);
      double quantile = random.nextDouble(0.05, 0.95);
      double[] terms = random.doubles(count, -2, 3).toArray();
      double[] residuals = random.doubles(count, -5, 5).toArray();
      Rows rows = new Rows();
      IntStream.range(0, count).forEach(at -> rows.add(residuals[at], terms[at]));
      DoubleUnaryOperator loss =
          slope ->
              IntStream.range(0, count)
                  .mapToDouble(at -> residuals[at] - slope * terms[at])
                  .map(left -> left * (left < 0 ? quantile - 1 : quantile))
                  .sum();

      double least = loss.applyAsDouble(rows.fit(quantile));
      for (int at = 0; at < count; at++) {
        assertThat(least).isLessThanOrEqualTo(loss.applyAsDouble(residuals[at] / terms[at]) + 1e-9);
      }
    }
  }
}
