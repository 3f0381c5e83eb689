package io.driftmap.app.monitor.baseline;

import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step's residuals, whitened in time and space. The {@link Decomposition}'s common innovation
 * is one normal variable. The sensors' own, e, are a Gaussian Markov random field on the neighbour
 * graph (Besag, 1974), with the sparse precision
 *
 * <pre>e'Qe = Σ_edges weight_ij link_i link_j (e_i − e_j)² + Σ_i ridge_i (e_i − ē)².</pre>
 *
 * <p>Each innovation is bounded, and Q is scaled down at a step whose sensors all scatter more than
 * was expected, as under a multivariate t law. Arrays are by sensor, shared, and not to be changed.
 */
public final class Innovations {
  /** In standard deviations: the bounds on an innovation, and on its part that no neighbour has. */
  static final double BOUND = 4;

  static final double CONDITIONAL_BOUND = 3;

  /** The expected scatter counts as this many sensors beside the step's own. */
  private static final double PRIOR_SENSORS = 8;

  private final Residuals residuals;
  private final Decomposition parts;
  private final int[] counted;
  private final double[] links;
  private final double[] ridges;
  private final double[] neighbourLinks;
  private final double[] bounded;
  private final double[] scores;
  private final double volatility;
  private final double deviance;

  /** The bounded innovations, and the precision-weighted mean of each one's neighbours'. */
  final double[] own;

  final double[] local;

  private int @Nullable [] missing;

  public Innovations(SensorGraph graph, Residuals residuals) {
    this(graph, residuals, null, null);
  }

  /** Takes a trial shift out of this step's residuals, and out of the lagged ones, first. */
  public Innovations(
      SensorGraph graph,
      Residuals residuals,
      double @Nullable [] removed,
      double @Nullable [] removedBefore) {
    this.residuals = residuals;
    this.parts = new Decomposition(residuals, removed, removedBefore);
    int size = graph.size();
    float[] precisions = residuals.precisions();
    double coupling = residuals.dependence().coupling();
    counted = IntStream.range(0, size).filter(residuals::counts).toArray();
    own = new double[size];
    local = new double[size];
    links = new double[size];
    ridges = new double[size];
    double rough = roughVolatility();
    for (int at = 0; at < size; at++) {
      double bound = BOUND * Math.sqrt(rough) * residuals.scales()[at];
      own[at] = residuals.counts(at) ? Robust.clip(parts.ownInnovation(at), bound) : 0;
    }
    double squares = 0;
    int count = 0;
    for (int at = 0; at < size; at++) {
      if (residuals.counts(at)) {
        double total = 0;
        int[] neighbours = graph.neighbours(at);
        for (int slot = 0; slot < neighbours.length; slot++) {
          double weight = graph.weight(graph.edgesAt(at)[slot]) * precisions[neighbours[slot]];
          total += weight;
          local[at] += weight * own[neighbours[slot]];
        }
        local[at] = total > 0 ? local[at] / total : 0;
        links[at] = precisions[at] * Math.sqrt(coupling / Math.max(total, precisions[at]));
        double left = own[at] - coupling * local[at];
        squares += Math.min(left * left * precisions[at], 9 * rough);
        count++;
      }
    }
    double chance = Math.sqrt(2 / (PRIOR_SENSORS + count));
    volatility = Math.max(1, (PRIOR_SENSORS + squares) / (PRIOR_SENSORS + count) / (1 + chance));
    bounded = new double[size];
    for (int at = 0; at < size; at++) {
      if (residuals.counts(at)) {
        double bound = CONDITIONAL_BOUND * Math.sqrt(volatility / precisions[at]);
        bounded[at] = coupling * local[at] + Robust.clip(own[at] - coupling * local[at], bound);
        links[at] /= Math.sqrt(volatility);
        ridges[at] = (1 - coupling) * precisions[at] / volatility;
      }
    }
    neighbourLinks = new double[size];
    for (int edge = 0; edge < graph.edges(); edge++) {
      neighbourLinks[graph.from(edge)] += graph.weight(edge) * links[graph.to(edge)];
      neighbourLinks[graph.to(edge)] += graph.weight(edge) * links[graph.from(edge)];
    }
    scores = times(graph, bounded);
    double quadratic = 0;
    for (int at = 0; at < size; at++) {
      quadratic += bounded[at] * scores[at];
    }
    deviance = quadratic + (PRIOR_SENSORS + count) * StrictMath.log(volatility);
  }

  public Residuals residuals() {
    return residuals;
  }

  /** The sensors that have no residual. Found on demand, since a trial of a shift never asks. */
  int[] missing() {
    if (missing == null) {
      missing = IntStream.range(0, own.length).filter(at -> !residuals().has(at)).toArray();
    }
    return missing;
  }

  /** Qe: the score for a change of each sensor's innovation. */
  public double[] scores() {
    return scores;
  }

  public double[] links() {
    return links;
  }

  /** The sum of each sensor's neighbours' links. */
  public double[] neighbourLinks() {
    return neighbourLinks;
  }

  /** Q's diagonal: one over the variance of a sensor's innovation, given all the others'. */
  public double precision(int sensor) {
    return links[sensor] * neighbourLinks[sensor] + ridges[sensor];
  }

  /** What neither the past nor the neighbours predict of a reading, in its standard deviations. */
  public double unexplained(int sensor) {
    double left = parts.ownInnovation(sensor) - residuals.dependence().coupling() * local[sensor];
    return left * Math.sqrt(residuals.precisions()[sensor]);
  }

  /** e: each sensor's own innovation, bounded. */
  public double[] bounded() {
    return bounded;
  }

  public double[] ridges() {
    return ridges;
  }

  /** Each sensor's share in the network's mean. */
  public double[] shares() {
    return parts.shares;
  }

  /** How many times more variance the sensors show at this step than was expected; at least 1. */
  public double volatility() {
    return volatility;
  }

  /** The share of a sensor's residual at the step before that was taken from this one's. */
  public double ownLag(int sensor) {
    return parts.ownLag(sensor);
  }

  public double commonLag() {
    return parts.commonLag();
  }

  /** One over the standard deviation of the common innovation; 0 if no reading counts. */
  public double commonWeight() {
    return Double.isNaN(parts.common) ? 0 : 1 / residuals.dependence().commonScale();
  }

  /** The common innovation in its standard deviations, bounded. */
  public double common() {
    return Robust.soften(unboundedCommon(), BOUND);
  }

  /** Minus twice the log likelihood of the sensors' own innovations, up to a constant. */
  public double ownDeviance() {
    return deviance;
  }

  /** The same of the common innovation, which beyond its bound grows only as a logarithm. */
  public double commonDeviance() {
    double size = Math.abs(unboundedCommon());
    return size <= BOUND ? size * size : BOUND * BOUND * (1 + 2 * StrictMath.log(size / BOUND));
  }

  /** Q times a vector. */
  public double[] times(SensorGraph graph, double[] values) {
    double weight = 0;
    double mean = 0;
    for (int at = 0; at < values.length; at++) {
      weight += ridges[at];
      mean += ridges[at] * values[at];
    }
    mean = weight > 0 ? mean / weight : 0;
    double[] product = new double[values.length];
    for (int at = 0; at < values.length; at++) {
      product[at] = ridges[at] * (values[at] - mean);
    }
    for (int edge = 0; edge < graph.edges(); edge++) {
      int from = graph.from(edge);
      int to = graph.to(edge);
      double pull = graph.weight(edge) * links[from] * links[to] * (values[from] - values[to]);
      product[from] += pull;
      product[to] -= pull;
    }
    return product;
  }

  /** The sensors whose readings are evidence. */
  public int[] counted() {
    return counted;
  }

  Decomposition parts() {
    return parts;
  }

  private double unboundedCommon() {
    return Double.isNaN(parts.common) ? 0 : parts.commonInnovation() * commonWeight();
  }

  /** The volatility by the median, which tells how widely to bound before it is measured. */
  private double roughVolatility() {
    double[] standard = new double[own.length];
    int count = 0;
    for (int at = 0; at < own.length; at++) {
      if (residuals.counts(at)) {
        standard[count++] = parts.ownInnovation(at) / residuals.scales()[at];
      }
    }
    double scale = OrderStatistics.mad(Arrays.copyOf(standard, count), 0);
    return Math.max(1, scale * scale);
  }
}
