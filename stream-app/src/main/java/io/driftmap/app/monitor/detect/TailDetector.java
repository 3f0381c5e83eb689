package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.app.monitor.baseline.Robust;
import io.driftmap.app.monitor.detect.Scan.Alarm;
import io.driftmap.app.monitor.detect.Scan.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds a change of the quantiles on one side of the median, while the median stays. Counting the
 * readings beyond a quantile cannot tell that from a spell of weather. But if the residuals on that
 * side are stretched by λ, neighbours differ λ times as much whenever they are on it, which weather
 * that they share does not do. So the score is ε² − 1, whose mean is λ² − 1, for the innovation ε
 * given the neighbours' and the past, wherever those predict a residual on that side.
 */
public final class TailDetector implements Detector {
  /** In steps. They are longer than a shift's, which should be reported as that. */
  private static final int[] HORIZONS = {12, 16, 20, 24, 32, 40, 48, 64};

  /** Quantiles nearer than this to the median are left to the {@link ShiftDetector}. */
  private static final double LEAST_DISTANCE = 0.099;

  /** A sensor's usual score is shrunk towards zero as if by this many readings. */
  private static final double PRIOR_READINGS = 30;

  private static final double MEMORY_READINGS = 300;
  private static final double LARGEST_SQUARE = 9;

  /** Squares are skewed, so a change needs this many sensors, and this much of its threshold. */
  private static final int LEAST_SENSORS = 6;

  private static final double MARGIN = 1.2;

  /** A term that keeps one sign looks like the level, so it must be this much the stronger. */
  private static final double SLOPE_MARGIN = 1.2;

  /** A change is still too young to size if its later half is this many times the whole. */
  private static final double STEADY = 1.3;

  final List<Scan> scans;

  /** By sensor: its usual score's slope on each term, and last, the readings that made them. */
  final Map<String, double[]> usual = new TreeMap<>();

  private final Sensitivity sensitivity;
  private final List<Double> quantiles;
  private final double side;
  private final double outermost;
  private final Regions.Cache regions;

  private TailDetector(
      Sensitivity sensitivity,
      int width,
      Regions.Cache regions,
      List<Double> quantiles,
      double side) {
    this.sensitivity = sensitivity;
    this.quantiles = quantiles;
    this.side = side;
    this.regions = regions;
    this.outermost = quantiles.get(side > 0 ? quantiles.size() - 1 : 0);
    this.scans = IntStream.range(0, width).mapToObj(term -> new Scan(HORIZONS)).toList();
  }

  /** A detector for each side on which a quantile is monitored, the lower first. */
  static List<TailDetector> of(Sensitivity sensitivity, int width, Regions.Cache regions) {
    List<TailDetector> detectors = new ArrayList<>();
    for (int side : new int[] {-1, 1}) {
      List<Double> quantiles =
          sensitivity.quantiles().stream()
              .filter(quantile -> side * (quantile - 0.5) > LEAST_DISTANCE)
              .sorted()
              .toList();
      if (!quantiles.isEmpty()) {
        detectors.add(new TailDetector(sensitivity, width, regions, quantiles, side));
      }
    }
    return detectors;
  }

  @Override
  public List<Finding> inspect(History history, boolean alerting) {
    Inspection inspection = new Inspection(history);
    int[] horizons = Evidence.within(history, HORIZONS);
    Result best = new Result(Optional.empty(), Optional.empty());
    int bestTerm = 0;
    for (int term = 0; term < scans.size() && horizons.length > 0; term++) {
      Result result =
          scans
              .get(term)
              .run(
                  inspection.evidence(term, horizons, true),
                  regions.of(history.graph()),
                  sensitivity.rate(Sensitivity.TAIL_SHARE / 2, term, scans.size()),
                  sensitivity.minEffect() * history.unitEffect(term) / inspection.reach);
      if (result.strength() > best.strength() * (bestTerm == 0 && term > 0 ? SLOPE_MARGIN : 1)) {
        best = result;
        bestTerm = term;
      }
    }
    inspection.learn();
    return alerting && best.strength() >= MARGIN
        ? inspection.examine(bestTerm, best).stream().toList()
        : List.of();
  }

  /** The residual that a sensor's past and its neighbours predict. */
  static double predicted(Innovations step, int sensor) {
    return step.residuals().residuals()[sensor] - step.scores()[sensor] / step.precision(sensor);
  }

  /** The history's scores, at one step. */
  private final class Inspection {
    /** How far the outermost quantile lies from the median. */
    final double reach;

    private final History history;
    private final int last;

    /** By step and sensor; NaN where a reading does not count, or is not on this side. */
    private final double[][] scores;

    private final double[][] slopes;

    Inspection(History history) {
      this.history = history;
      this.reach = Math.abs(ImpliedCoefficients.offset(history, outermost));
      this.last = history.steps().size() - 1;
      this.scores = history.steps().stream().map(this::scores).toArray(double[][]::new);
      usual.keySet().removeIf(id -> history.graph().numberOf(id) < 0);
      this.slopes = new double[history.graph().size()][];
      Arrays.setAll(
          slopes,
          at -> usual.computeIfAbsent(history.graph().id(at), id -> new double[scans.size() + 1]));
    }

    /** With {@code contrast}, sensors' scores are taken less the network's mean. */
    List<Evidence> evidence(int term, int[] horizons, boolean contrast) {
      return Evidence.independent(
          horizons,
          slopes.length,
          contrast,
          (back, sums) -> {
            double[] values = values(term, last - back);
            for (int at = 0; at < values.length; at++) {
              double left = scores[last - back][at] - slopes[at][term] * values[at];
              if (!Double.isNaN(left)) {
                // A squared normal variable has a variance of 2.
                sums.addAlone(at, values[at] * left / 2, values[at] * values[at] / 2);
              }
            }
          });
    }

    void learn() {
      int width = scans.size();
      for (int term = 0; term < width; term++) {
        double[] values = values(term, last);
        double variance = history.scaling().spread(term) * history.scaling().spread(term);
        for (int at = 0; at < values.length; at++) {
          double left = scores[last][at] - slopes[at][term] * values[at];
          if (!Double.isNaN(left) && !history.latest().residuals().adjustments().held()[at]) {
            slopes[at][width] = Math.min(slopes[at][width] + 1.0 / width, MEMORY_READINGS);
            slopes[at][term] += values[at] * left / variance / (slopes[at][width] + PRIOR_READINGS);
          }
        }
      }
    }

    Optional<Finding> examine(int term, Result result) {
      Alarm alarm =
          result.region().filter(a -> a.strength() >= 1).or(result::network).orElseThrow();
      Evidence evidence = evidence(term, new int[] {alarm.steps()}, false).get(0);
      double variance = scans.get(term).calibration.variance(alarm.kind(), alarm.horizon());
      boolean[] members =
          Segmentation.ofIndependent(history.graph(), evidence, alarm.members(), variance);
      Moments moments = evidence.total(members);
      double mean = moments.size();
      double later =
          evidence(term, new int[] {alarm.steps() / 2}, false).get(0).total(members).size();
      // λ − 1 for each unit of the score's mean; for a slope, to first order.
      double stretch = term == 0 ? 1 / (1 + Math.sqrt(Math.max(0, 1 + mean))) : 0.5;
      double size = side * reach * stretch * mean;
      if (Segmentation.count(members) < Math.min(LEAST_SENSORS, members.length)
          || Math.abs(size) <= sensitivity.minEffect() * history.unitEffect(term)
          || later / mean > STEADY
          || exceedances(term, members, alarm.steps()) * mean <= 0) {
        return Optional.empty();
      }
      for (int at = 0; at < members.length; at++) {
        if (members[at]) {
          // The baseline takes up a change of the level's tail as a spread, but not a slope's.
          slopes[at][term] += term == 0 ? 0 : mean;
          slopes[at][scans.size()] = 0;
        }
      }
      return Optional.of(
          new Finding.Shift(
              term,
              members,
              outermost,
              quantiles,
              true,
              ImpliedCoefficients.coefficient(history, term, members, alarm.steps(), outermost),
              size,
              reach * stretch * Math.sqrt(variance / moments.information()) * (1 + Math.abs(mean)),
              0,
              history.steps().get(last + 1 - alarm.steps()).residuals().step(),
              false,
              new Variances(variance, variance)));
    }

    /** The readings beyond the old quantile, less the expected number, each times the term. */
    private double exceedances(int term, boolean[] members, int steps) {
      double sum = 0;
      for (int index = last + 1 - steps; index <= last; index++) {
        Residuals step = history.steps().get(index).residuals();
        double[] values = values(term, index);
        for (int at = 0; at < members.length; at++) {
          double beyond = side * step.residuals()[at] > reach ? 1 : 0;
          double excess = beyond - Math.min(outermost, 1 - outermost);
          sum += members[at] && step.counts(at) ? values[at] * excess : 0;
        }
      }
      return sum;
    }

    private double[] values(int term, int index) {
      double[] values = history.centred(term, index);
      Arrays.setAll(values, at -> Robust.clip(values[at], 2 * history.scaling().spread(term)));
      return values;
    }

    private double[] scores(Innovations step) {
      double[] own = new double[history.graph().size()];
      Arrays.fill(own, Double.NaN);
      for (int at : step.counted()) {
        if (side * predicted(step, at) > 0) {
          double square =
              step.scores()[at] * step.scores()[at] / step.precision(at) * step.volatility();
          own[at] = Math.min(square, LARGEST_SQUARE) - 1;
        }
      }
      return own;
    }
  }
}
