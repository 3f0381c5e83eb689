package io.driftmap.app.monitor.panel;

import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.List;

/** Gives a new station its baseline: a robust fit to its first readings, drawn to the model's. */
final class Enrolment {
  /** A station is scored once it has reported in this many steps. */
  static final int STEPS = 10;

  private static final int ROUNDS = 6;
  private static final double SLOPE_PRECISION = 1;
  private static final double INTERCEPT_PRECISION = 1e-3;

  private Enrolment() {}

  /** Keeps the station's reading of this step, and enrols the station if that makes enough. */
  static void collect(Panel panel, Step step, int index, Prior prior) {
    Station station = panel.roster().station(index);
    int width = panel.units().width();
    double[] reading = Arrays.copyOfRange(step.terms, index * width, (index + 1) * width);
    reading[0] = step.response[index];
    station.first.add(reading);
    if (station.first.size() >= STEPS) {
      station.baseline = baseline(panel, station, prior);
      station.first.clear();
    }
  }

  private static Baseline baseline(Panel panel, Station station, Prior prior) {
    Units units = panel.units();
    double[] model = units.fromUser(prior.coefficients(0.5, station.place), prior.centres());
    double[] start = model.clone();
    start[0] += OrderStatistics.median(residuals(station.first, start));
    double[] median = start.clone();
    RunningRegression sums = new RunningRegression(units.width());
    for (int round = 0; round < ROUNDS; round++) {
      sums = reweighted(panel, station.first, start, median);
      double[] change = sums.solve();
      Arrays.setAll(median, j -> start[j] + change[j]);
    }
    double[][] coefficients = new double[panel.lanes()][];
    for (int at = 0; at < coefficients.length; at++) {
      Lane lane = panel.lane(at);
      double[] own =
          units.fromUser(prior.coefficients(lane.quantile, station.place), prior.centres());
      double[] row = median.clone();
      row[0] += lane.offset * units.noise();
      for (int j = 1; j < row.length; j++) {
        row[j] += own[j] - model[j];
        row[0] -= (own[j] - model[j]) * units.centre(j);
      }
      coefficients[at] = row;
    }
    return new Baseline(coefficients, sums.covariance(), panel.roughness());
  }

  /** The whitened regression of the residuals from {@code start}, with Huber's weights. */
  private static RunningRegression reweighted(
      Panel panel, List<double[]> readings, double[] start, double[] current) {
    Units units = panel.units();
    int width = units.width();
    RunningRegression sums = new RunningRegression(width);
    for (int j = 0; j < width; j++) {
      sums.shrink(j, j == 0 ? INTERCEPT_PRECISION : SLOPE_PRECISION);
    }
    double[] targets = residuals(readings, start);
    double[] errors = residuals(readings, current);
    double persistence = panel.persistence();
    double[] x = new double[width];
    for (int i = 0; i < targets.length; i++) {
      int before = Math.max(0, i - 1);
      double lag = i == 0 ? 0 : persistence;
      double[] now = readings.get(i);
      double[] then = readings.get(before);
      x[0] = 1 - lag;
      for (int j = 1; j < width; j++) {
        x[j] = now[j] - lag * then[j];
      }
      double error = Math.abs(errors[i] - lag * errors[before]);
      double trust = Innovations.trust(units, now, then, 0);
      double weight = trust * trust * Math.min(1, 2 * units.noise() / error);
      sums.add(
          x,
          targets[i] - lag * targets[before],
          i == 0 ? weight * (1 - persistence * persistence) : weight);
    }
    return sums;
  }

  private static double[] residuals(List<double[]> readings, double[] coefficients) {
    double[] residuals = new double[readings.size()];
    for (int i = 0; i < residuals.length; i++) {
      double[] reading = readings.get(i);
      residuals[i] = reading[0] - coefficients[0];
      for (int j = 1; j < reading.length; j++) {
        residuals[i] -= coefficients[j] * reading[j];
      }
    }
    return residuals;
  }
}
