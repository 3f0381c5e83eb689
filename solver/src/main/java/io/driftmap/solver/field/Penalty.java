package io.driftmap.solver.field;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** For each term, the multipliers of ‖δ‖ and of δ'Rδ. An infinite first one holds it global. */
final class Penalty {
  static final double GLOBAL = Double.POSITIVE_INFINITY;

  final double[] group;
  final double[] smooth;

  /** The terms that are free to vary. */
  final int[] free;

  Penalty(double[] group, double[] smooth) {
    this.group = group;
    this.smooth = smooth;
    free = IntStream.range(0, group.length).filter(term -> group[term] != GLOBAL).toArray();
  }

  static Penalty allGlobal(int terms) {
    return new Penalty(new double[terms], new double[terms]).only(term -> false);
  }

  Penalty withGroup(IntToDoubleFunction byTerm) {
    double[] changed = new double[group.length];
    Arrays.setAll(changed, byTerm);
    return new Penalty(changed, smooth);
  }

  Penalty withSmooth(IntToDoubleFunction byTerm) {
    double[] changed = new double[smooth.length];
    Arrays.setAll(changed, byTerm);
    return new Penalty(group, changed);
  }

  /** Gives each free term the group multiplier λ1 × its weight. */
  Penalty weighted(double lambda1, double[] weights) {
    return withGroup(term -> group[term] == GLOBAL ? GLOBAL : lambda1 * weights[term]);
  }

  /** Holds every other term global. */
  Penalty only(IntPredicate kept) {
    return withGroup(term -> kept.test(term) ? group[term] : GLOBAL);
  }
}
