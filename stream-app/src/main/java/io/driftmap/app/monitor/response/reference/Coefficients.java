package io.driftmap.app.monitor.response.reference;

import io.driftmap.app.concurrent.Ranges;
import io.driftmap.app.monitor.response.network.BySensor;
import io.driftmap.app.monitor.response.network.SensorGraph;
import io.driftmap.app.monitor.response.regression.Posterior;
import io.driftmap.app.monitor.response.regression.Prior;
import io.driftmap.app.monitor.response.regression.Regression;
import io.driftmap.app.monitor.response.whitening.Residuals;
import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The regressions of the network and of its sensors, and their solution. The model is hierarchical:
 * a sensor's prior mean lies halfway between its neighbours' coefficients and the network's, and
 * the {@link Prior} learns how far sensors depart from that.
 */
final class Coefficients {
  /** The sensors' prior is renewed from this many of them. */
  private static final int PRIOR_SENSORS = 128;

  /** In standard units: the prior deviation of a {@link #sharedStep}. */
  private static final double SHARED_STEP = 0.2;

  /**
   * With fewer sensors their shared error is lost in the noise, and a quick step follows drifts.
   */
  private static final int LARGE = 1024;

  final Design design;
  final BySensor<SensorFit> sensors;

  /** The network's own, which has no noise or offsets. */
  SensorFit network;

  Coefficients(Design design, int variables) {
    this.design = design;
    sensors = new BySensor<>(() -> SensorFit.blank(design.sensorPrior.width(), variables));
    network = SensorFit.blank(design.networkPrior.width(), 0);
    network.coefficients = new double[design.networkPrior.width()];
  }

  /** Solves them all, and gives by how much that moves the network's value at the last step. */
  double solve(
      SensorGraph graph, @Nullable Residuals last, float[] revisions, long ageMs, double seasonMs) {
    if (network.steps == 0) {
      design.networkPrior.update(0, seasonMs);
      design.sensorPrior.update(0, seasonMs);
    }
    double[] zero = new double[network.coefficients.length];
    double[] moved =
        solve(network, new Posterior(design.networkPrior), design.networkPrior, zero, true);
    design.networkPrior.update(ageMs, seasonMs);
    Predicate<SensorFit> known = known();
    double[][] means = priorMeans(graph, known);
    if (isLarge()) {
      double[] shared = sharedStep(known);
      Arrays.stream(means).forEach(mean -> Vectors.addScaled(mean, 1, shared));
    }
    int stride = (graph.size() + PRIOR_SENSORS - 1) / PRIOR_SENSORS;
    ObjIntConsumer<Posterior> solveSensor =
        (posterior, at) -> {
          SensorFit sensor = sensors.get(at);
          double[] own =
              solve(
                  sensor,
                  posterior,
                  design.sensorPrior,
                  means[at],
                  at % stride == 0 && sensor.steps > 0);
          if (last != null) {
            revisions[at] =
                (float)
                    Vectors.dot(
                        own,
                        design.sensorRow(
                            graph, at, last.values(), last.common().row(), last::counts));
          }
        };
    // Those that inform the prior add to its sums, and so go in order.
    Posterior informing = new Posterior(design.sensorPrior);
    for (int at = 0; at < graph.size(); at += stride) {
      solveSensor.accept(informing, at);
    }
    Ranges.each(
        graph.size(),
        (from, to) -> {
          Posterior posterior = new Posterior(design.sensorPrior);
          IntStream.range(from, to)
              .filter(at -> at % stride != 0)
              .forEach(at -> solveSensor.accept(posterior, at));
        });
    design.sensorPrior.update(ageMs, seasonMs);
    return last == null ? 0 : Vectors.dot(moved, last.common().row());
  }

  /** Gives sensors that are new since the last solution their prior. */
  void admit(SensorGraph graph) {
    if (sensors.active().stream().anyMatch(sensor -> sensor.coefficients.length == 0)) {
      double[][] means = priorMeans(graph, known());
      for (int at = 0; at < means.length; at++) {
        if (sensors.get(at).coefficients.length == 0) {
          sensors.get(at).coefficients = means[at];
          sensors.get(at).errors = errors(sensors.get(at).regression, design.sensorPrior);
        }
      }
    }
  }

  /** Each coefficient's variance given the others, which needs no factor to be kept. */
  static double[] errors(Regression regression, Prior prior) {
    double[] errors = new double[prior.width()];
    Arrays.setAll(errors, column -> 1 / (regression.diagonal(column) + 1 / prior.variance(column)));
    return errors;
  }

  /** Returns how far the coefficients moved. */
  private static double[] solve(
      SensorFit fit, Posterior posterior, Prior prior, double[] mean, boolean informs) {
    double[] solved = posterior.solve(fit.regression, mean);
    double[] moved =
        Vectors.difference(solved, fit.coefficients.length == 0 ? solved : fit.coefficients);
    fit.coefficients = solved;
    fit.errors = errors(fit.regression, prior);
    fit.solvedSteps = fit.steps;
    if (informs) {
      posterior.inform(solved, mean);
    }
    return moved;
  }

  /**
   * Newton's step for an effect between places that all sensors share. Where they agree, the prior
   * is tight, and each solution alone would move their mean by next to nothing. Its error would
   * then stay, and the more sensors there are, the more surely the scan would find it.
   */
  private double[] sharedStep(Predicate<SensorFit> known) {
    double[] step = new double[design.sensorPrior.width()];
    int[] columns = IntStream.range(0, step.length).filter(design::isBetweenPlaces).toArray();
    Regression pooled = Regression.empty(columns.length);
    for (SensorFit sensor : sensors.active()) {
      if (known.test(sensor)) {
        pooled.addResidual(sensor.regression, sensor.coefficients, columns);
      }
    }
    Prior prior = new Prior(List.of(new Prior.Block(columns.length, SHARED_STEP)));
    double[] solved = new Posterior(prior).solve(pooled, new double[columns.length]);
    IntStream.range(0, columns.length).forEach(at -> step[columns[at]] = solved[at]);
    return step;
  }

  /** Whether the sensors are so many that an error which they share stands out from the noise. */
  private boolean isLarge() {
    return sensors.active().size() >= LARGE;
  }

  /**
   * Those that have been solved from readings. Until there are any, a large network uses its
   * guesses.
   */
  private Predicate<SensorFit> known() {
    return !isLarge() || sensors.active().stream().anyMatch(sensor -> sensor.solvedSteps > 0)
        ? sensor -> sensor.solvedSteps > 0
        : sensor -> sensor.coefficients.length > 0;
  }

  private double[][] priorMeans(SensorGraph graph, Predicate<SensorFit> known) {
    double[] pooled = new double[design.sensorPrior.width()];
    int count = 0;
    for (SensorFit sensor : sensors.active()) {
      count += add(pooled, sensor, known);
    }
    for (int column = 0; column < pooled.length; column++) {
      pooled[column] = design.isBetweenPlaces(column) ? pooled[column] / Math.max(1, count) : 0;
    }
    double[][] means = new double[graph.size()][pooled.length];
    for (int at = 0; at < means.length; at++) {
      int around = 0;
      for (int other : graph.neighbours(at)) {
        around += add(means[at], sensors.get(other), known);
      }
      Vectors.scale(means[at], around == 0 ? 0 : 0.5 / around);
      Vectors.addScaled(means[at], around == 0 ? 1 : 0.5, pooled);
    }
    return means;
  }

  private static int add(double[] sum, SensorFit sensor, Predicate<SensorFit> known) {
    if (!known.test(sensor)) {
      return 0;
    }
    Vectors.addScaled(sum, 1, sensor.coefficients);
    return 1;
  }
}
