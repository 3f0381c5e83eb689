package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import java.util.Optional;

/**
 * Scores from too few times to measure their noise over time. Sites are taken to be independent,
 * and the null law is that of flipping their scores' signs. For a cell's sites' scores s, (Σ s)²
 * then has the mean Σ s² and the variance 2 ((Σ s²)² − Σ s⁴), which Satterthwaite's (1946) rule
 * matches with a χ².
 */
final class SnapshotScores implements CellScores {
  private double[] score;
  private double[] information;
  private double[] squares;
  private double[] fourthPowers;

  SnapshotScores(CellFits cells, int j, double[] deviation) {
    Design design = cells.design;
    double[] term = cells.partialled(j);
    double[] response = partialResiduals(cells, j, deviation, term);
    int count = cells.count();
    score = new double[count];
    information = new double[count];
    squares = new double[count];
    fourthPowers = new double[count];
    double total = Vectors.dot(term, term);
    double common = total > 0 ? Vectors.dot(term, response) / total : 0;
    for (int cell = 0; cell < count; cell++) {
      double flipped = 0;
      for (int row = cells.firstRow(cell); row < cells.firstRow(cell + 1); row++) {
        information[cell] += term[row] * term[row];
        flipped += term[row] * (response[row] - common * term[row]);
        // Readings without times are separate cases, even at one place.
        if (design.steps == 1 || row + 1 == design.start[design.site[row] + 1]) {
          score[cell] += flipped;
          squares[cell] += flipped * flipped;
          fourthPowers[cell] += (flipped * flipped) * (flipped * flipped);
          flipped = 0;
        }
      }
    }
  }

  @Override
  public Optional<Contrast> contrast(double leastInformation) {
    double total = Vectors.sum(information);
    double[] weight = CellScores.weights(information);
    double observed = 0;
    double mean = 0;
    double variance = 0;
    for (int cell = 0; cell < score.length; cell++) {
      observed += weight[cell] * score[cell] * score[cell];
      mean += weight[cell] * squares[cell];
      variance +=
          2 * weight[cell] * weight[cell] * (squares[cell] * squares[cell] - fourthPowers[cell]);
    }
    if (!(total > leastInformation && variance > 1e-12 * mean * mean)) {
      return Optional.empty();
    }
    return Optional.of(
        new Contrast(observed, mean, 2 * mean * mean / variance, Double.POSITIVE_INFINITY, total));
  }

  @Override
  public int coarsen() {
    score = CellScores.coarser(score);
    information = CellScores.coarser(information);
    squares = CellScores.coarser(squares);
    fourthPowers = CellScores.coarser(fourthPowers);
    return score.length;
  }

  /** The working residuals as they would be had the term been global. */
  private static double[] partialResiduals(
      CellFits cells, int j, double[] deviation, double[] partialled) {
    double[] values = cells.working.clone();
    double[] means = cells.bySite(cells.origin[j]);
    Vectors.addProduct(values, partialled, Vectors.gather(means, cells.design.site));
    cells.design.addField(values, cells.candidates[j], Vectors.difference(deviation, means));
    return values;
  }
}
