package io.driftmap.solver.field;

/**
 * Runs a {@link Splitting} until it is close enough, renewing its step sizes when they go stale.
 */
final class Admm {
  private static final int CHECK_EVERY = 5;
  private static final int MOST_RESTARTS = 12;
  private static final double ROUGH_TOLERANCE = 2e-3;
  private static final int MOST_ROUGH_ITERATIONS = 200;

  private final Problem problem;
  private Solution current;
  private StepSizes steps;
  private Splitting splitting;
  private int iterations;
  private int restarts;

  private Admm(Problem problem, Solution start) {
    this.problem = problem;
    current = start;
    steps = new StepSizes(problem, start);
    splitting = new Splitting(problem, start, steps);
  }

  /** A rough all-global fit, which needs no factor and finds the scale of the residuals. */
  static Solution coldStart(Problem problem) {
    return approximate(problem.with(Penalty.allGlobal(problem.design().terms())), problem.flat());
  }

  /** A fit that is good enough to compare penalties by, without the cost of a certificate. */
  static Solution approximate(Problem problem, Solution start) {
    Admm admm = new Admm(problem, start);
    double previous = Double.POSITIVE_INFINITY;
    while (admm.iterations < MOST_ROUGH_ITERATIONS) {
      Solution reached = admm.advance(CHECK_EVERY);
      double change = Math.abs(previous / reached.clippedObjective - 1);
      if (change < ROUGH_TOLERANCE && DualityGap.slack(problem, reached) < ROUGH_TOLERANCE) {
        break;
      }
      previous = reached.clippedObjective;
    }
    return admm.current;
  }

  /** Iterates until the duality gap is within the tolerance. */
  static Outcome solve(Problem problem, Solution start, double tolerance) {
    Admm admm = new Admm(problem, start);
    int limit = (int) Math.min(100_000, Math.max(500, 30 / Math.sqrt(tolerance)));
    while (true) {
      Solution reached = admm.advance(Math.max(CHECK_EVERY, admm.iterations / 8));
      boolean last = admm.iterations >= limit;
      if (last || DualityGap.slack(problem, reached) <= tolerance) {
        double gap = DualityGap.of(problem, reached);
        if (last || gap <= tolerance) {
          return new Outcome(reached, admm.iterations, gap, gap <= tolerance);
        }
      }
    }
  }

  private Solution advance(int count) {
    if (steps.isStaleAt(current) && restarts++ < MOST_RESTARTS) {
      steps = new StepSizes(problem, current);
      splitting = new Splitting(problem, current, steps);
    }
    for (int i = 0; i < count; i++) {
      splitting.iterate();
    }
    iterations += count;
    current = splitting.solution();
    if (!Double.isFinite(current.clippedObjective)) {
      throw new ArithmeticException("the objective overflowed");
    }
    return current;
  }
}
