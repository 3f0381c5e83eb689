package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import java.util.Optional;

/** One term's scores summed over cells in k-d order, so that each pair of cells makes a cell. */
sealed interface CellScores permits PanelScores, SnapshotScores {
  /** The present cells' contrast, unless they hold too little information to have one. */
  Optional<Contrast> contrast(double leastInformation);

  /** Moves on to cells of twice the size. */
  void mergePairs();

  static double[] pairSums(double[] values) {
    double[] sums = new double[values.length / 2];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = values[2 * i] + values[2 * i + 1];
    }
    return sums;
  }

  /** One over each cell's information, kept finite where a cell has next to none. */
  static double[] weights(double[] information) {
    double floor = 1e-3 * Vectors.sum(information) / information.length;
    double[] weights = new double[information.length];
    for (int cell = 0; cell < weights.length; cell++) {
      weights[cell] = 1 / (information[cell] + floor);
    }
    return weights;
  }
}
