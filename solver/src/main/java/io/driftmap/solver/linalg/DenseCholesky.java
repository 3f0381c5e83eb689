package io.driftmap.solver.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The factor of a small matrix that is positive definite but for rounding. */
public final class DenseCholesky {
  private final DMatrixRMaj lower;

  private DenseCholesky(DMatrixRMaj lower) {
    this.lower = lower;
  }

  /**
   * Factors the lower triangle, with the least ridge that makes it positive definite.
   *
   * @throws ArithmeticException if the matrix is far from positive definite
   */
  public static DenseCholesky of(double[][] matrix) {
    int size = matrix.length;
    for (double ridge = 0; ridge < 10; ridge = Math.max(1e-14, 100 * ridge)) {
      DMatrixRMaj copy = new DMatrixRMaj(size, size);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < i; j++) {
          copy.set(i, j, matrix[i][j]);
          copy.set(j, i, matrix[i][j]);
        }
        copy.set(i, i, matrix[i][i] + ridge * (matrix[i][i] == 0 ? 1 : Math.abs(matrix[i][i])));
      }
      CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
      if (cholesky.decompose(copy)) {
        return new DenseCholesky(cholesky.getT());
      }
    }
    throw new ArithmeticException("the matrix is not positive definite");
  }

  /** The solution for a right-hand side, as a new array. */
  public double[] solve(double[] rightHandSide) {
    double[] x = rightHandSide.clone();
    TriangularSolver_DDRM.solveL(lower.data, x, x.length);
    TriangularSolver_DDRM.solveTranL(lower.data, x, x.length);
    return x;
  }
}
