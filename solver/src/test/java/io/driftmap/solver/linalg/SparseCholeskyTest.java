package io.driftmap.solver.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SparseCholeskyTest {
  @Property(tries = 40, seed = "1")
  void solvesAnyNumberOfSystemsAtOnce(
      @ForAll @IntRange(min = 1, max = 40) int width,
      @ForAll @IntRange(min = 1, max = 25) int height,
      @ForAll @IntRange(min = 1, max = 7) int count) {
    SparseSymmetric matrix = gridLaplacian(width, height);
    Random random = new Random(width);
    double[] diagonal = random.doubles(matrix.size(), 0.01, 2).toArray();
    List<double[]> expected = new ArrayList<>();
    List<double[]> sides = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      expected.add(random.doubles(matrix.size()).toArray());
      sides.add(matrix.times(expected.get(i)));
      Vectors.addProduct(sides.get(i), diagonal, expected.get(i));
    }
    new SparseCholesky(matrix).factor(diagonal).solve(sides);
    for (int i = 0; i < count; i++) {
      assertThat(sides.get(i)).containsExactly(expected.get(i), within(1e-10));
    }
  }

  @Test
  void refusesAMatrixThatIsNotPositiveDefinite() {
    double[] diagonal = new double[36];
    Arrays.fill(diagonal, -1);
    assertThatThrownBy(() -> new SparseCholesky(gridLaplacian(6, 6)).factor(diagonal))
        .isInstanceOf(ArithmeticException.class);
  }

  private static SparseSymmetric gridLaplacian(int width, int height) {
    SparseSymmetric.Builder matrix = new SparseSymmetric.Builder(width * height);
    for (int row = 0; row < width * height; row++) {
      for (int other = 0; other < width * height; other++) {
        if (Math.abs(row / width - other / width) + Math.abs(row % width - other % width) == 1) {
          matrix.add(row, 1);
          matrix.add(other, -1);
        }
      }
      matrix.endRow();
    }
    return matrix.build();
  }
}
