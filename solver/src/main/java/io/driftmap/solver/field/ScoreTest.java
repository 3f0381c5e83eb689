package io.driftmap.solver.field;

import io.driftmap.solver.linalg.BlockDiagonal;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Tests whether each candidate's coefficient differs between compact cells of sites, at cell sizes
 * from a few readings up to half the network.
 *
 * <p>Within each smallest cell the candidate is first made orthogonal to the others, and its own
 * fitted deviation is added back. The evidence therefore hardly depends on which terms the fit at
 * hand has made local.
 */
final class ScoreTest {
  /** A term is selected above this z, which a global one passes about once in 4,000 tests. */
  static final double THRESHOLD = 3.5;

  private static final int ROWS_PER_CANDIDATE = 4;
  private static final int FEWEST_ROWS = 8;

  /** Only keeps a cell's system invertible where a term is constant. */
  private static final double RIDGE = 1e-9;

  private final Design design;
  private final Solution solution;
  private final int[] candidates;

  /** Smallest cell c has the sites from {@code cells[c]} up to {@code cells[c + 1]}. */
  private final int[] cells;

  private final double[][][] inverse;
  private final WorkingResiduals working;

  private ScoreTest(Problem problem, Solution solution, int[] candidates) {
    this.design = problem.design();
    this.solution = solution;
    this.candidates = candidates;
    int wanted = Math.max(FEWEST_ROWS, ROWS_PER_CANDIDATE * candidates.length);
    boolean bySite = design.rows() >= (long) wanted * design.sites();
    int count = Math.max(2, bySite ? 2 * design.sites() - 1 : design.rows() / wanted);
    cells = Sites.cells(design.sites(), 31 - Integer.numberOfLeadingZeros(count));
    inverse = BlockDiagonal.inverse(cellProducts());
    working =
        WorkingResiduals.of(problem, solution, bySite && design.isPanel() && candidates[0] == 0);
  }

  /** The evidence on each of the frame's candidates, from any reasonable fit to it. */
  static List<ScopeEvidence> of(Frame frame, Problem problem, Solution solution) {
    int[] candidates = frame.candidates();
    if (candidates.length == 0) {
      return List.of();
    }
    ScoreTest test = new ScoreTest(problem, solution, candidates);
    List<ScopeEvidence> evidence = new ArrayList<>();
    for (int j = 0; j < candidates.length; j++) {
      String name = frame.scaling().terms.get(candidates[j]);
      evidence.add(summarise(name, test.contrasts(j), frame.scaling(), candidates[j]));
    }
    return List.copyOf(evidence);
  }

  private static ScopeEvidence summarise(
      String name, List<Contrast> contrasts, Scaling scaling, int term) {
    if (contrasts.isEmpty()) {
      return new ScopeEvidence(name, 0, 0, 0, false);
    }
    double z = Double.NEGATIVE_INFINITY;
    Contrast surest = contrasts.get(0);
    for (Contrast contrast : contrasts) {
      z = Math.max(z, contrast.z());
      surest = contrast.leastMeanSquare() > surest.leastMeanSquare() ? contrast : surest;
    }
    // Bonferroni's correction for the sizes tried, by the normal tail's slope.
    z -= StrictMath.log(contrasts.size()) / Math.max(z, 1.5);
    double unit = scaling.coefficientUnit(term);
    return new ScopeEvidence(
        name, z, unit * surest.spread(), unit * surest.spreadError(), z > THRESHOLD);
  }

  private List<Contrast> contrasts(int j) {
    double[] partialled = partialled(j);
    double[] response = partialResiduals(candidates[j], partialled);
    CellScores scores =
        design.isPanel()
            ? new PanelScores(design, cells, partialled, response)
            : new SnapshotScores(design, cells, partialled, response);
    List<Contrast> contrasts = new ArrayList<>();
    double least = 1e-6 * design.rows() * design.energy(candidates[j]);
    for (int count = cells.length - 1; count >= 2; count /= 2) {
      scores.contrast(least).ifPresent(contrasts::add);
      scores.mergePairs();
    }
    return contrasts;
  }

  /** What the other candidates leave unexplained of one, within each smallest cell. */
  private double[] partialled(int j) {
    double[] values = new double[design.rows()];
    double[] slope = new double[design.sites()];
    for (int other = 0; other < candidates.length; other++) {
      for (int cell = 0; cell < cells.length - 1; cell++) {
        double value = inverse[j][other][cell] / inverse[j][j][cell];
        Arrays.fill(slope, cells[cell], cells[cell + 1], value);
      }
      design.addField(values, candidates[other], slope);
    }
    return values;
  }

  /** The working residuals as they would be had the term been global. */
  private double[] partialResiduals(int term, double[] partialled) {
    double[] deviation = solution.deviation[term].clone();
    if (term == 0) {
      Vectors.addScaled(deviation, 1, working.siteOffset);
    }
    double[] values = working.values.clone();
    for (int cell = 0; cell < cells.length - 1; cell++) {
      double mean = 0;
      for (int site = cells[cell]; site < cells[cell + 1]; site++) {
        mean += deviation[site] / (cells[cell + 1] - cells[cell]);
      }
      for (int site = cells[cell]; site < cells[cell + 1]; site++) {
        deviation[site] -= mean;
      }
      for (int row = design.start[cells[cell]]; row < design.start[cells[cell + 1]]; row++) {
        values[row] += mean * partialled[row];
      }
    }
    design.addField(values, term, deviation);
    return values;
  }

  private double[][][] cellProducts() {
    double[][][] products = new double[candidates.length][candidates.length][cells.length - 1];
    for (int a = 0; a < candidates.length; a++) {
      for (int b = 0; b < candidates.length; b++) {
        double[] bySite = design.siteProduct(candidates[a], candidates[b]);
        for (int cell = 0; cell < cells.length - 1; cell++) {
          for (int site = cells[cell]; site < cells[cell + 1]; site++) {
            products[a][b][cell] += bySite[site];
          }
        }
      }
      Vectors.scale(products[a][a], 1 + RIDGE);
      Vectors.shift(products[a][a], RIDGE * design.energy(candidates[a]));
    }
    return products;
  }
}
