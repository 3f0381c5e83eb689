package io.driftmap.solver.field;

/**
 * Rounds step sizes and penalties to a geometric grid. Nearby problems then share a sparse factor,
 * and a tiny change in the data changes no choice.
 */
final class Steps {
  private Steps() {}

  static double nearestPower(double value, double base) {
    return StrictMath.pow(base, Math.rint(StrictMath.log(value) / StrictMath.log(base) + 1e-3));
  }
}
