package io.driftmap.solver.linalg;

import java.util.Arrays;

/**
 * Operations on many small symmetric matrices at once, held as {@code [row][column][block]} so that
 * every loop runs across the blocks.
 */
public final class BlockDiagonal {
  private BlockDiagonal() {}

  /** Inverts positive definite blocks by Gauss-Jordan elimination, leaving the argument alone. */
  public static double[][][] inverse(double[][][] blocks) {
    int size = blocks.length;
    double[][][] a = new double[size][size][];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        a[i][j] = blocks[i][j].clone();
      }
    }
    for (int pivot = 0; pivot < size; pivot++) {
      normalise(a[pivot], pivot);
      for (int i = 0; i < size; i++) {
        if (i != pivot) {
          double[] factor = a[i][pivot];
          Vectors.scale(factor, -1);
          a[i][pivot] = new double[factor.length];
          for (int j = 0; j < size; j++) {
            Vectors.addProduct(a[i][j], factor, a[pivot][j]);
          }
        }
      }
    }
    return a;
  }

  /** target = blocks × vector, block by block. */
  public static void multiply(double[][] target, double[][][] blocks, double[][] vector) {
    for (int i = 0; i < blocks.length; i++) {
      Arrays.fill(target[i], 0);
      for (int j = 0; j < blocks.length; j++) {
        Vectors.addProduct(target[i], blocks[i][j], vector[j]);
      }
    }
  }

  private static void normalise(double[][] row, int pivot) {
    double[] divisor = row[pivot].clone();
    Arrays.fill(row[pivot], 1);
    for (double[] entry : row) {
      for (int block = 0; block < entry.length; block++) {
        entry[block] /= divisor[block];
      }
    }
  }
}
