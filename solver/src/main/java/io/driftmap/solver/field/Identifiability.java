package io.driftmap.solver.field;

import io.driftmap.solver.field.UnfittableException.Kind;
import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Refuses readings that cannot determine the baselines, and says why. */
final class Identifiability {
  private static final double LEAST_UNEXPLAINED = 1e-10;
  private static final double ROUNDING = 1e-13;
  private static final double LARGEST = 1e100;

  private Identifiability() {}

  static void check(Readings readings) {
    List<String> terms = readings.terms();
    if (readings.size() <= terms.size() + 1) {
      throw new UnfittableException(
          Kind.TOO_FEW_READINGS,
          List.of(),
          "too few readings: the model needs at least %s and has %s; add readings or drop terms"
              .formatted(terms.size() + 2, readings.size()));
    }
    double[][] directions = new double[terms.size()][];
    for (int term = 0; term < directions.length; term++) {
      directions[term] = direction(terms.get(term), readings.values[term]);
    }
    double[][] correlation = new double[terms.size()][];
    for (int term = 0; term < directions.length; term++) {
      double[] own = directions[term];
      correlation[term] = new double[term + 1];
      Arrays.setAll(correlation[term], other -> Vectors.dot(own, directions[other]));
      requireIndependent(terms, correlation, term);
    }
  }

  /** The column, centred and of unit length. */
  private static double[] direction(String term, double[] column) {
    double[] centred = column.clone();
    Vectors.shift(centred, -column[0]);
    double range = Vectors.norm(centred);
    if (!(range < LARGEST)) {
      throw new UnfittableException(
          Kind.EXTREME_VALUES,
          List.of(term),
          "the term " + term + " has values beyond 1e100; remove those readings");
    }
    if (range <= ROUNDING * Math.abs(column[0])) {
      throw new UnfittableException(
          Kind.CONSTANT_TERM,
          List.of(term),
          "the term %s is constant (always %s); drop it, or use readings over which it varies"
              .formatted(term, column[0]));
    }
    Vectors.shift(centred, -Vectors.sum(centred) / centred.length);
    Vectors.scale(centred, 1 / Vectors.norm(centred));
    return centred;
  }

  private static void requireIndependent(List<String> terms, double[][] correlation, int term) {
    if (term == 0) {
      return;
    }
    double[] withEarlier = Arrays.copyOf(correlation[term], term);
    double[] slopes = DenseCholesky.of(Arrays.copyOf(correlation, term)).solve(withEarlier);
    if (1 - Vectors.dot(slopes, withEarlier) > LEAST_UNEXPLAINED) {
      return;
    }
    List<String> involved = new ArrayList<>();
    for (int other = 0; other < term; other++) {
      if (Math.abs(slopes[other]) > 1e-4) {
        involved.add(terms.get(other));
      }
    }
    String message =
        "the term %s is collinear with %s, so their effects cannot be told apart; drop one of them"
            .formatted(terms.get(term), String.join(", ", involved));
    involved.add(terms.get(term));
    throw new UnfittableException(Kind.COLLINEAR_TERMS, involved, message);
  }
}
