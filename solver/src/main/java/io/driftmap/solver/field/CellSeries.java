package io.driftmap.solver.field;

import io.driftmap.solver.linalg.BlockDiagonal;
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

  /** So many cells' sums fit in the cache. */
  private static final int BATCH = 512;

  final Cosines cosines;

  /** [candidate][cell]: the squared norm of what the other candidates leave of this one. */
  final double[][] information;

  /** [candidate][cell]: the estimated deviation times its information. */
  final double[][] score;

  /** [candidate][wave][cell]. */
  final double[][][] waves;

  /** [candidate][cell]: the Newton step. */
  final double[][] steps;

  /** [candidate][block]: the information of all cells. */
  final double[][] byBlock;

  private final CellFits cells;
  private final int size;
  private final int blocks;
  private final int[] blockOfStep;

  // The sums of the present batch of cells. The cell is the last index, so that loops vectorise.
  private final double[][][][] products;
  private final double[][][] pulls;
  private final double[][][] inverse;

  CellSeries(CellFits cells) {
    this.cells = cells;
    size = cells.candidates.length;
    int times = cells.design.steps;
    blocks = Math.min(times, Math.max(USUAL_BLOCKS, Math.min(MOST_BLOCKS, times / LONG_BLOCK)));
    steps = new double[size][cells.count()];
    byBlock = new double[size][blocks];
    cosines = new Cosines(blocks);
    blockOfStep = new int[times];
    Arrays.setAll(blockOfStep, step -> (int) ((long) step * blocks / times));
    information = new double[size][cells.count()];
    score = new double[size][cells.count()];
    waves = new double[size][cosines.count()][cells.count()];
    int batches = (cells.count() - 1) / BATCH + 1;
    int batch = (cells.count() - 1) / batches + 1;
    products = new double[blocks][size][size][];
    pulls = new double[blocks][size][batch];
    inverse = new double[size][size][];
    for (double[][][] block : products) {
      for (int a = 0; a < size; a++) {
        for (int b = 0; b <= a; b++) {
          block[a][b] = new double[batch];
          block[b][a] = block[a][b];
        }
      }
    }
    for (int first = 0; first < cells.count(); first += batch) {
      sumByBlock(first, batch);
      double[][] step = regress(batch);
      for (int j = 0; j < size; j++) {
        follow(first, j, step[j]);
      }
    }
  }

  private void sumByBlock(int first, int batch) {
    double[][] sums = new double[blocks][];
    for (int a = 0; a < size; a++) {
      double[] column = cells.design.columns[cells.candidates[a]];
      for (int block = 0; block < blocks; block++) {
        sums[block] = pulls[block][a];
      }
      sumByBlock(sums, first, column, cells.working);
      for (int b = 0; b <= a; b++) {
        for (int block = 0; block < blocks; block++) {
          sums[block] = products[block][a][b];
        }
        sumByBlock(sums, first, column, cells.design.columns[cells.candidates[b]]);
      }
      for (int b = 0; b < size; b++) {
        inverse[a][b] = Arrays.copyOfRange(cells.inverse[a][b], first, first + batch);
      }
    }
  }

  private void sumByBlock(double[][] sums, int first, double[] a, double[] b) {
    for (double[] block : sums) {
      Arrays.fill(block, 0);
    }
    int[] step = cells.design.step;
    for (int at = 0; at < sums[0].length && first + at < cells.count(); at++) {
      int end = cells.firstRow(first + at + 1);
      for (int row = cells.firstRow(first + at); row < end; row++) {
        sums[blockOfStep[step[row]]][at] += a[row] * b[row];
      }
    }
  }

  /** The Newton step, whose fit is taken out of the pulls. */
  private double[][] regress(int batch) {
    double[][] pull = new double[size][batch];
    for (double[][] block : pulls) {
      for (int a = 0; a < size; a++) {
        Vectors.addScaled(pull[a], 1, block[a]);
      }
    }
    double[][] step = new double[size][batch];
    BlockDiagonal.multiply(step, inverse, pull);
    for (int block = 0; block < blocks; block++) {
      BlockDiagonal.multiply(pull, products[block], step);
      for (int a = 0; a < size; a++) {
        Vectors.addScaled(pulls[block][a], -1, pull[a]);
      }
    }
    return step;
  }

  private void follow(int first, int j, double[] step) {
    int batch = step.length;
    // What the others leave of candidate j is this combination of the candidates.
    double[][] partial = new double[size][batch];
    for (int other = 0; other < size; other++) {
      for (int at = 0; at < batch; at++) {
        partial[other][at] = inverse[j][other][at] / inverse[j][j][at];
      }
    }
    double[][][] withOthers = new double[blocks][size][batch];
    double[][] blockScore = new double[blocks][];
    double[][] blockInformation = new double[blocks][];
    double[] total = new double[batch];
    double[] squares = new double[batch];
    for (int block = 0; block < blocks; block++) {
      BlockDiagonal.multiply(withOthers[block], products[block], partial);
      blockScore[block] = dots(partial, pulls[block]);
      blockInformation[block] = dots(partial, withOthers[block]);
      Vectors.addScaled(total, 1, blockInformation[block]);
      Vectors.addProduct(squares, blockInformation[block], blockInformation[block]);
    }
    int count = Math.min(batch, cells.count() - first);
    System.arraycopy(step, 0, steps[j], first, count);
    for (int block = 0; block < blocks; block++) {
      byBlock[j][block] +=
          Arrays.stream(blockInformation[block], 0, count).filter(Double::isFinite).sum();
    }
    for (int at = 0, cell = first; at < count; at++, cell++) {
      // With fewer rows the regression leaves no residuals to measure its noise by.
      if (cells.firstRow(cell + 1) - cells.firstRow(cell) >= 2 * size + 2
          && total[at] > 0
          && squares[at] < MOST_BUNCHED * total[at] * total[at]) {
        information[j][cell] = total[at];
        score[j][cell] = total[at] * (cells.origin[j][cell] + step[at]);
      }
    }
    double[][] overlap = new double[size][];
    double[][] solved = new double[size][batch];
    double[][] overlaps = new double[blocks][];
    for (int k = 0; k < cosines.count(); k++) {
      for (int other = 0; other < size; other++) {
        for (int block = 0; block < blocks; block++) {
          overlaps[block] = withOthers[block][other];
        }
        overlap[other] = Vectors.combination(cosines.wave(k), overlaps);
      }
      BlockDiagonal.multiply(solved, inverse, overlap);
      double[] left = Vectors.combination(cosines.squaredWave(k), blockInformation);
      Vectors.addScaled(left, -1, dots(overlap, solved));
      double[] wave = Vectors.combination(cosines.wave(k), blockScore);
      for (int at = 0; at < count; at++) {
        if (information[j][first + at] > 0) {
          double unabsorbed = Math.max(LEAST_UNABSORBED, left[at] / total[at]);
          waves[j][k][first + at] = wave[at] / Math.sqrt(unabsorbed);
        }
      }
    }
  }

  /** Each cell's product of two vectors over the candidates. */
  private static double[] dots(double[][] a, double[][] b) {
    double[] sums = new double[a[0].length];
    for (int j = 0; j < a.length; j++) {
      Vectors.addProduct(sums, a[j], b[j]);
    }
    return sums;
  }
}
