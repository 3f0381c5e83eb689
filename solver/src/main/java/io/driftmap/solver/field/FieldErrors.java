package io.driftmap.solver.field;

import io.driftmap.solver.field.FieldModel.Errors;
import io.driftmap.solver.field.Linearisation.Move;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * The root mean squared error of any linear function c of a fit, by a multiplier bootstrap of its
 * {@link Linearisation}:
 *
 * <pre>MSE = Σ_k w_k c(Δ_k)² + c(b)².</pre>
 *
 * Each Δ_k answers the scores times a multiplier. That is a random sign for each row, or on a
 * panel, a cosine over time, which keeps whatever the sites share. The plug-in smoothing bias b
 * answers the penalties' gradient at the fit. No matrix over pairs of sites is formed.
 */
final class FieldErrors {
  private static final int DRAWS = 24;
  private static final int FEWEST_STEPS = 6;

  private final Design design;
  private final int[] local;
  private final double[] score;
  private final Linearisation linear;

  /** Each times the root of its weight. The bias is the last. */
  private final List<Move> moves = new ArrayList<>();

  FieldErrors(
      Problem problem,
      Solution solution,
      int[] local,
      ErrorDensity noise,
      Errors errors,
      Optional<BlockJackknife> jackknife) {
    this.design = problem.design();
    this.local = local;
    double[] density = noise.bySite(design);
    score = noise.score;
    linear =
        new Linearisation(problem, solution, local, density, Vectors.gather(density, design.site));
    boolean panel = SumVariance.resolve(errors, design) == Errors.PANEL;
    moves.addAll(panel && design.steps >= FEWEST_STEPS ? overTime() : rowByRow());
    jackknife.ifPresent(this::widenTo);
    double[][] gradient = linear.projection.penalised(solution.deviationsOf(local));
    moves.add(linear.responseTo(new double[design.terms()], gradient));
  }

  /** The error of a linear function of the baselines and the local terms' fields. */
  double of(ToDoubleFunction<Move> function) {
    double squares = 0;
    for (Move move : moves) {
      double value = function.applyAsDouble(move);
      squares += value * value;
    }
    return Math.sqrt(squares);
  }

  /** The variance of a baseline, without its bias. */
  double variance(int term) {
    return moves.stream()
        .limit(moves.size() - 1L)
        .mapToDouble(move -> move.baseline()[term] * move.baseline()[term])
        .sum();
  }

  private List<Move> rowByRow() {
    List<Move> draws =
        Parallel.map(
            DRAWS,
            draw -> {
              SplittableRandom signs = new SplittableRandom(draw);
              return responseTo(row -> signs.nextBoolean() ? 1 : -1);
            });
    draws.forEach(draw -> weigh(draw, SumVariance.widening(DRAWS) / DRAWS));
    return draws;
  }

  /**
   * The few slow waves that copy the noise of a whole period would give a poor map. So every wave
   * gives the map's shape, and the slow ones, pooled over all sites, give its height.
   */
  private List<Move> overTime() {
    int blocks = Math.min(DRAWS + 1, design.steps);
    Cosines cosines = new Cosines(blocks);
    List<Move> waves =
        Parallel.map(
            cosines.count(),
            k -> responseTo(row -> cosines.wave(k)[design.timeBlock(row, blocks)]));
    double[] energy = waves.stream().mapToDouble(this::energy).toArray();
    double height = cosines.varianceOfSum(energy, Math.max(2, waves.size() / 3));
    for (int k = 0; k < energy.length; k++) {
      double weight = energy[k] > 0 ? height / energy[k] / energy.length : 0;
      weigh(waves.get(k), weight * SumVariance.widening(energy.length));
    }
    return waves;
  }

  private void widenTo(BlockJackknife jackknife) {
    for (int j = 0; j < local.length; j++) {
      double own = 0;
      for (Move move : moves) {
        own += Vectors.dot(move.fields()[j], move.fields()[j]) / design.sites();
      }
      double ratio = SumVariance.widening(DRAWS) * jackknife.fieldVariance(local[j]) / own;
      for (Move move : moves) {
        Vectors.scale(move.fields()[j], own > 0 && ratio > 1 ? Math.sqrt(ratio) : 1);
      }
    }
  }

  private Move responseTo(IntToDoubleFunction multiplier) {
    double[] drawn = new double[score.length];
    Arrays.setAll(drawn, row -> score[row] * multiplier.applyAsDouble(row));
    double[][] bySite = new double[local.length][];
    Arrays.setAll(bySite, j -> design.sumBySite(local[j], drawn));
    return linear.responseTo(design.correlate(drawn), bySite);
  }

  /** The mean square of a move of the coefficients, each in the unit of its term. */
  private double energy(Move move) {
    double sum = 0;
    for (int term = 0; term < design.terms(); term++) {
      sum += design.energy(term) * move.baseline()[term] * move.baseline()[term];
    }
    for (int j = 0; j < local.length; j++) {
      double[] field = move.fields()[j];
      sum += design.energy(local[j]) * Vectors.dot(field, field) / field.length;
    }
    return sum;
  }

  private static void weigh(Move move, double weight) {
    Vectors.scale(move.baseline(), Math.sqrt(weight));
    Arrays.stream(move.fields()).forEach(field -> Vectors.scale(field, Math.sqrt(weight)));
  }
}
