package io.driftmap.solver.field;

import io.driftmap.solver.graph.Place;
import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The errors of a fit at any place, in the solver's units. */
final class FieldUncertainty {
  private final Frame frame;
  private final Solution solution;
  private final int[] local;
  private final FieldErrors errors;
  private final double[] meanSquares;

  /** What each baseline's own standard error has beyond the bootstrap's, as a variance. */
  private final double[] excess;

  FieldUncertainty(
      Frame frame,
      Problem problem,
      Solution solution,
      int[] local,
      ErrorDensity noise,
      double[] baselineErrors,
      Optional<BlockJackknife> jackknife) {
    this.frame = frame;
    this.solution = solution;
    this.local = local;
    errors = new FieldErrors(problem, solution, local, noise, frame.model().errors, jackknife);
    excess = new double[baselineErrors.length];
    Arrays.setAll(
        excess, t -> Math.max(0, baselineErrors[t] * baselineErrors[t] - errors.variance(t)));
    meanSquares =
        Arrays.stream(solution.deviationsOf(local))
            .mapToDouble(field -> Vectors.dot(field, field) / field.length)
            .toArray();
  }

  /** Of the sum of the coefficients at a place, each times a value. */
  double errorOf(Place place, double[] values) {
    Interpolation weights = Interpolation.at(frame.sites(), frame.search(), place);
    double fitted =
        errors.of(
            move -> {
              double sum = Vectors.dot(move.baseline(), values);
              for (int j = 0; j < local.length; j++) {
                sum += values[local[j]] * weights.of(move.fields()[j]);
              }
              return sum;
            });
    double square = fitted * fitted + missedSquare(place, values);
    for (int term = 0; term < values.length; term++) {
      square += excess[term] * values[term] * values[term];
    }
    return Math.sqrt(square);
  }

  /** The sites where a field is not zero, by Benjamini and Hochberg's step-up rule (1995). */
  Set<Place> distinct(int term, double falseDiscoveryRate) {
    int j = Neighbourhoods.positionIn(local, term);
    NormalDistribution normal = NormalDistribution.of(0, 1);
    double[] p = new double[frame.sites().size()];
    Arrays.setAll(
        p,
        site -> {
          double z = solution.deviation[term][site] / errors.of(move -> move.fields()[j][site]);
          return Double.isNaN(z) ? 1 : 2 * normal.survivalProbability(Math.abs(z));
        });
    double[] sorted = Arrays.stream(p).sorted().toArray();
    int found = sorted.length;
    while (found > 0 && sorted[found - 1] > falseDiscoveryRate * found / sorted.length) {
      found--;
    }
    double largest = found == 0 ? -1 : sorted[found - 1];
    return IntStream.range(0, p.length)
        .filter(site -> p[site] <= largest)
        .mapToObj(frame.sites()::place)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Far from all sites, a field is no more unknown than any other place's would be. */
  private double missedSquare(Place place, double[] values) {
    double missed =
        Interpolation.missedSquare(
            frame.sites(),
            frame.search(),
            place,
            site ->
                Arrays.stream(local)
                    .mapToDouble(t -> values[t] * solution.deviation[t][site])
                    .sum());
    if (missed == 0) {
      return 0;
    }
    double unrelated = 0;
    for (int j = 0; j < local.length; j++) {
      unrelated += 2 * values[local[j]] * values[local[j]] * meanSquares[j];
    }
    return Math.min(missed, unrelated);
  }
}
