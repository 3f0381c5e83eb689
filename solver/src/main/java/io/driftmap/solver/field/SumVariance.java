package io.driftmap.solver.field;

import io.driftmap.solver.field.FieldModel.Errors;
import io.driftmap.solver.linalg.Vectors;

/**
 * The variance of a sum over rows under each kind of dependence. Where it rests on few degrees of
 * freedom it is widened from Student's 97.5% point to the normal's.
 */
final class SumVariance {
  private static final int MOST_BLOCKS = 96;
  private static final int SITE_BLOCKS = 3;
  private static final int REGION_LEVEL = 4;
  private static final double MOST_CORRECTION = 2;

  private final Design design;
  private final Errors errors;
  private final int blocks;
  private final Lazy<Cosines> cosines;

  SumVariance(Design design, Errors wanted) {
    this.design = design;
    Errors automatic = design.isPanel() ? Errors.PANEL : Errors.INDEPENDENT;
    errors = wanted == Errors.AUTO ? automatic : wanted;
    blocks = Math.min(MOST_BLOCKS, design.steps);
    cosines = new Lazy<>(() -> new Cosines(blocks));
  }

  double of(double[] influence) {
    if (errors == Errors.SPATIAL && design.sites() > 1) {
      return betweenRegions(influence);
    }
    if (errors == Errors.PANEL && design.steps >= SITE_BLOCKS) {
      return overTime(influence) + lastingWithinSites(influence);
    }
    double[] units = errors == Errors.PANEL ? design.sumBySite(0, influence) : influence;
    return Vectors.dot(units, units) * units.length / Math.max(1, units.length - design.terms());
  }

  private double betweenRegions(double[] influence) {
    int[] cells = Sites.cells(design.sites(), REGION_LEVEL);
    double squares = 0;
    for (int cell = 0; cell < cells.length - 1; cell++) {
      double sum = sum(influence, design.start[cells[cell]], design.start[cells[cell + 1]]);
      squares += sum * sum;
    }
    int regions = Math.min(design.sites(), cells.length - 1);
    return squares * regions / (regions - 1) * widening(regions - 1);
  }

  /** With the 0.4 T^⅔ slow waves that Lazarus, Lewis, Stock and Watson advise. */
  private double overTime(double[] influence) {
    double[] series = new double[blocks];
    for (int row = 0; row < influence.length; row++) {
      series[design.timeBlock(row, blocks)] += influence[row];
    }
    int slow = (int) Math.max(2, Math.rint(0.4 * StrictMath.pow(blocks, 2.0 / 3)));
    double[] energy = new double[cosines.get().count()];
    for (int k = 0; k < energy.length; k++) {
      double wave = Vectors.dot(cosines.get().wave(k), series);
      energy[k] = wave * wave;
    }
    // One series says little about its persistence, and a daily cycle would pass for a lot of it.
    double most = MOST_CORRECTION * sum(energy, 0, slow) / slow;
    return Math.min(most, cosines.get().varianceOfSum(energy, slow)) * widening(slow);
  }

  /** What a site's errors share across the whole period, which no wave over time can see. */
  private double lastingWithinSites(double[] influence) {
    double shared = 0;
    for (int site = 0; site < design.sites(); site++) {
      double[] parts = new double[SITE_BLOCKS];
      for (int row = design.start[site]; row < design.start[site + 1]; row++) {
        parts[design.timeBlock(row, SITE_BLOCKS)] += influence[row];
      }
      // The first and last parts are too far apart to share anything that passes.
      shared += SITE_BLOCKS * SITE_BLOCKS * parts[0] * parts[SITE_BLOCKS - 1];
    }
    return Math.max(0, shared);
  }

  private static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }

  /** (t / 1.96)², by the Cornish-Fisher series of Student's 97.5% point. */
  static double widening(int freedom) {
    double x = 1.0 / freedom;
    double ratio = freedom == 1 ? 6.483 : 1 + x * (1.2104 + x * (1.4401 + x * (1.3040 + x * 1.1)));
    return ratio * ratio;
  }
}
