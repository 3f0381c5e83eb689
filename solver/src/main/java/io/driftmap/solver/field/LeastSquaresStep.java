package io.driftmap.solver.field;

import io.driftmap.solver.linalg.BlockDiagonal;
import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;

/**
 * ADMM's first block: minimises ‖Gθ + Σ x δ − target‖² + Σ ridge × ‖δ − anchor‖² exactly, by one
 * small system a site and a Schur complement for θ.
 */
final class LeastSquaresStep {
  /** Pulls θ to its last value, so that a term which these rows leave undetermined stays put. */
  private static final double INERTIA = 1e-7;

  /** In rows. The near rows may leave a rare term undetermined while the far ones pull on it. */
  private static final double SCREENED_INERTIA = 1;

  private final Design design;
  private final int[] free;
  private final double[][][] siteInverse;

  /** [term][free term][site]: how a site's deviations fall as that term's baseline rises. */
  private final double[][][] response;

  private final double[] inertia;
  private final DenseCholesky schur;

  LeastSquaresStep(Design design, int[] free, double[] ridge, boolean screened) {
    this.design = design;
    this.free = free;
    double[][][] blocks = new double[free.length][][];
    for (int j = 0; j < free.length; j++) {
      blocks[j] = crossProducts(design, free, free[j]);
      blocks[j][j] = blocks[j][j].clone();
      Vectors.shift(blocks[j][j], ridge[j]);
    }
    siteInverse = BlockDiagonal.inverse(blocks);
    response = new double[design.terms()][free.length][design.sites()];
    inertia = new double[design.terms()];
    double[][] complement = new double[design.terms()][];
    for (int term = 0; term < design.terms(); term++) {
      double[][] cross = crossProducts(design, free, term);
      BlockDiagonal.multiply(response[term], siteInverse, cross);
      complement[term] = design.gram(term).clone();
      for (int other = 0; other <= term; other++) {
        complement[term][other] -= dot(response[other], cross);
      }
      inertia[term] = complement[term][term] > 0 ? INERTIA * complement[term][term] : 1;
      if (screened) {
        inertia[term] += SCREENED_INERTIA * design.energy(term);
      }
      complement[term][term] += inertia[term];
    }
    schur = DenseCholesky.of(complement);
  }

  /**
   * Overwrites the baseline and deviations with the minimiser.
   *
   * @param baselinePull G' × target, which is overwritten
   * @param sitePull X' × target + ridge × anchor
   */
  void solve(double[] baselinePull, double[][] sitePull, double[] baseline, double[][] deviation) {
    for (int term = 0; term < baseline.length; term++) {
      baselinePull[term] += inertia[term] * baseline[term] - dot(response[term], sitePull);
    }
    System.arraycopy(schur.solve(baselinePull), 0, baseline, 0, baseline.length);
    BlockDiagonal.multiply(deviation, siteInverse, sitePull);
    for (int term = 0; term < design.terms(); term++) {
      for (int j = 0; j < free.length; j++) {
        Vectors.addScaled(deviation[j], -baseline[term], response[term][j]);
      }
    }
  }

  /** The free terms' products with one term, summed by site. The inner arrays are shared. */
  static double[][] crossProducts(Design design, int[] free, int term) {
    double[][] products = new double[free.length][];
    for (int j = 0; j < free.length; j++) {
      products[j] = design.siteProduct(free[j], term);
    }
    return products;
  }

  static double dot(double[][] a, double[][] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Vectors.dot(a[j], b[j]);
    }
    return sum;
  }
}
