package io.driftmap.solver.linalg;

import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;

/** The ordering of a matrix in k-d order, from which it is factored with any added diagonal. */
public final class SparseCholesky {
  private final int[] order;
  private final DMatrixSparseCSC upper;
  private final int[] diagonalSlot;

  /** Orders and permutes the matrix. */
  public SparseCholesky(SparseSymmetric matrix) {
    int size = matrix.size();
    order = NestedDissection.order(matrix);
    int[] position = new int[size];
    for (int i = 0; i < size; i++) {
      position[order[i]] = i;
    }
    upper = new DMatrixSparseCSC(size, size, (matrix.column.length + size) / 2);
    diagonalSlot = new int[size];
    for (int i = 0; i < size; i++) {
      appendColumn(matrix, order[i], position);
    }
  }

  private void appendColumn(SparseSymmetric matrix, int row, int[] position) {
    for (int at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
      int other = matrix.column[at];
      if (other == row) {
        diagonalSlot[row] = upper.nz_length;
      }
      if (position[other] <= position[row]) {
        upper.nz_rows[upper.nz_length] = position[other];
        upper.nz_values[upper.nz_length++] = matrix.value[at];
      }
    }
    upper.col_idx[position[row] + 1] = upper.nz_length;
  }

  /**
   * Factors the matrix plus a diagonal.
   *
   * @throws ArithmeticException if that sum is not positive definite
   */
  public SparseFactor factor(double[] diagonal) {
    DMatrixSparseCSC shifted = upper.copy();
    for (int row = 0; row < order.length; row++) {
      shifted.nz_values[diagonalSlot[row]] += diagonal[row];
    }
    CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    if (!cholesky.decompose(shifted)) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
    return new SparseFactor(order, cholesky.getL());
  }
}
