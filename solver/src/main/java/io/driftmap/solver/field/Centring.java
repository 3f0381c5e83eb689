package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;

/** The constraint that a deviation has a weighted mean of zero on each component. */
final class Centring {
  private final int[] component;
  private final int components;
  private final double[] weight;

  /** On each component, the field that has no roughness. */
  private final double[] flat;

  private final double[] weightByWeight;
  private final double[] flatByWeight;

  Centring(int[] component, double[] weight, double[] flat) {
    this.component = component;
    this.weight = weight;
    this.flat = flat;
    components = Arrays.stream(component).max().orElse(0) + 1;
    weightByWeight = dots(weight, weight);
    flatByWeight = dots(flat, weight);
  }

  /** Projects orthogonally onto the constraint, in place. */
  void project(double[] field) {
    removeWeight(field, weight, weightByWeight);
  }

  /** Removes the constraint's multiplier from a gradient, leaving it in the range of R. */
  void removeMultiplier(double[] gradient) {
    removeWeight(gradient, flat, flatByWeight);
  }

  /** A diagonal that makes R invertible without changing its inverse on its range. */
  double[] anchors() {
    int[] anchor = new int[components];
    Arrays.fill(anchor, -1);
    for (int site = 0; site < flat.length; site++) {
      int best = anchor[component[site]];
      anchor[component[site]] = best < 0 || flat[site] > flat[best] ? site : best;
    }
    double[] diagonal = new double[flat.length];
    for (int site : anchor) {
      diagonal[site] = 1;
    }
    return diagonal;
  }

  /** Subtracts the multiple of the weights that leaves the field orthogonal to {@code against}. */
  private void removeWeight(double[] field, double[] against, double[] againstByWeight) {
    double[] dots = dots(against, field);
    if (components == 1) {
      Vectors.addScaled(field, -dots[0] / againstByWeight[0], weight);
      return;
    }
    for (int site = 0; site < field.length; site++) {
      field[site] -= weight[site] * dots[component[site]] / againstByWeight[component[site]];
    }
  }

  private double[] dots(double[] a, double[] b) {
    if (components == 1) {
      return new double[] {Vectors.dot(a, b)};
    }
    double[] dots = new double[components];
    for (int site = 0; site < a.length; site++) {
      dots[component[site]] += a[site] * b[site];
    }
    return dots;
  }

  /** Whether the constraint only shares a constant between a deviation and its baseline. */
  boolean isPlainMean() {
    return components == 1 && Arrays.stream(weight).allMatch(value -> value == 1);
  }
}
