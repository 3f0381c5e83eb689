package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;

/**
 * Each cell's regression, followed through blocks of time. A candidate's score against a slow wave
 * is a copy of the noise in its estimate, once it is scaled up for what the cell's own regression
 * has absorbed of it.
 */
final class CellSeries {
  private static final int USUAL_BLOCKS = 12;
  private static final int MOST_BLOCKS = 32;

  /** In steps. More blocks give more power, but only while each outlasts the weather. */
  private static final int LONG_BLOCK = 12;

  /** A cell with its information as bunched in time as this cannot show its own noise. */
  private static final double MOST_BUNCHED = 0.6;

  private static final double LEAST_UNABSORBED = 0.1;

  final Cosines cosines;

  /** [candidate][cell]: the squared norm of what the other candidates leave of this one. */
  final double[][] information;

  /** [candidate][cell]: the estimated deviation times its information. */
  final double[][] score;

  /** [candidate][wave][cell]. */
  final double[][][] waves;

  private final CellFits cells;
  private final int size;
  private final int[] blockOfStep;

  // The present cell's sums, with the block as the last index.
  private final double[][][] products;
  private final double[][] pulls;
  private final double[][] inverse;
  private final double[][] withOthers;
  private final double[] blockScore;
  private final double[] blockInformation;

  CellSeries(CellFits cells) {
    this.cells = cells;
    size = cells.candidates.length;
    int steps = cells.design.steps;
    int blocks = Math.min(steps, Math.max(USUAL_BLOCKS, Math.min(MOST_BLOCKS, steps / LONG_BLOCK)));
    cosines = new Cosines(blocks);
    blockOfStep = new int[steps];
    Arrays.setAll(blockOfStep, step -> (int) ((long) step * blocks / steps));
    information = new double[size][cells.count()];
    score = new double[size][cells.count()];
    waves = new double[size][cosines.count()][cells.count()];
    products = new double[size][size][blocks];
    pulls = new double[size][blocks];
    inverse = new double[size][size];
    withOthers = new double[size][blocks];
    blockScore = new double[blocks];
    blockInformation = new double[blocks];
    for (int cell = 0; cell < cells.count(); cell++) {
      // With so few rows the regression leaves no residuals to measure its noise by.
      if (cells.firstRow(cell + 1) - cells.firstRow(cell) < 2 * size + 2) {
        continue;
      }
      sumByBlock(cell);
      double[] step = regress(cell);
      for (int j = 0; j < size; j++) {
        follow(cell, j, cells.origin[j][cell] + step[j]);
      }
    }
  }

  private void sumByBlock(int cell) {
    for (int a = 0; a < size; a++) {
      double[] column = cells.design.columns[cells.candidates[a]];
      sumByBlock(pulls[a], cell, column, cells.working);
      for (int b = 0; b <= a; b++) {
        sumByBlock(products[a][b], cell, column, cells.design.columns[cells.candidates[b]]);
        products[b][a] = products[a][b];
      }
    }
  }

  private void sumByBlock(double[] sums, int cell, double[] a, double[] b) {
    Arrays.fill(sums, 0);
    int[] step = cells.design.step;
    for (int row = cells.firstRow(cell), end = cells.firstRow(cell + 1); row < end; row++) {
      sums[blockOfStep[step[row]]] += a[row] * b[row];
    }
  }

  /** The Newton step, whose fit is taken out of the pulls. */
  private double[] regress(int cell) {
    double[] step = new double[size];
    for (int b = 0; b < size; b++) {
      double pull = Vectors.sum(pulls[b]);
      for (int a = 0; a < size; a++) {
        inverse[a][b] = cells.inverse[a][b][cell];
        step[a] += inverse[a][b] * pull;
      }
    }
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        Vectors.addScaled(pulls[a], -step[b], products[a][b]);
      }
    }
    return step;
  }

  private void follow(int cell, int j, double estimate) {
    partial(blockScore, j, pulls);
    for (int other = 0; other < size; other++) {
      partial(withOthers[other], j, products[other]);
    }
    partial(blockInformation, j, withOthers);
    double total = Vectors.sum(blockInformation);
    if (!(total > 0
        && Vectors.dot(blockInformation, blockInformation) < MOST_BUNCHED * total * total)) {
      return;
    }
    information[j][cell] = total;
    score[j][cell] = total * estimate;
    double[] overlap = new double[size];
    for (int k = 0; k < cosines.count(); k++) {
      double[] wave = cosines.wave(k);
      for (int other = 0; other < size; other++) {
        overlap[other] = Vectors.dot(wave, withOthers[other]);
      }
      double left = Vectors.dot(cosines.squaredWave(k), blockInformation);
      for (int other = 0; other < size; other++) {
        left -= overlap[other] * Vectors.dot(inverse[other], overlap);
      }
      double unabsorbed = Math.max(LEAST_UNABSORBED, left / total);
      waves[j][k][cell] = Vectors.dot(wave, blockScore) / Math.sqrt(unabsorbed);
    }
  }

  /** Combines a sum for each candidate into the sum for what the others leave of candidate j. */
  private void partial(double[] target, int j, double[][] byCandidate) {
    Arrays.fill(target, 0);
    for (int other = 0; other < size; other++) {
      Vectors.addScaled(target, inverse[j][other] / inverse[j][j], byCandidate[other]);
    }
  }
}
