package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;

/**
 * Yuan and Lin's (2006) group penalty λ‖δ‖, under the centring constraint. With P the projection on
 * that constraint, its proximal map is (1 − λ / ‖Pv‖)₊ Pv.
 */
final class GroupThreshold {
  private GroupThreshold() {}

  /** Its exact proximal map, in place: an orthogonal projection, then a soft threshold. */
  static void apply(Centring centring, double[] field, double threshold) {
    centring.project(field);
    double norm = Vectors.norm(field);
    Vectors.scale(field, norm > threshold ? 1 - threshold / norm : 0);
  }

  /** As much of a gradient as the penalty can balance. */
  static double[] dual(Centring centring, double[] gradient, double threshold) {
    double[] dual = gradient.clone();
    centring.project(dual);
    double norm = Vectors.norm(dual);
    Vectors.scale(dual, norm > threshold ? threshold / norm : 1);
    return dual;
  }
}
