package io.driftmap.app.monitor.baseline;

import io.driftmap.app.monitor.baseline.Residuals.Dependence;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.List;

/**
 * What the network has shown of its noise, as running means: each sensor's variance, shrunk towards
 * the median sensor's; the lag-1 autocorrelation Σ r r₋₁ / Σ r₋₁²; and the coupling, which is the
 * slope of a sensor's innovation on its neighbours' mean, as in Besag's (1975) pseudo-likelihood.
 */
final class Noise {
  static final double MEMORY_STEPS = 500;

  /** In standard units: the noise counts as at least a thousandth of the response's spread. */
  static final double LEAST_VARIANCE = 1e-6;

  /** Whitening any harder would leave nothing of a shift after its first step or its border. */
  private static final double MOST_LAG = 0.95;

  private static final double MOST_COUPLING = 0.99;

  /** No sensor counts as more than this many times as precise as the typical one. */
  private static final double MOST_PRECISION = 9;

  /** One step's readings tell as much of the variance's cycle as this many independent ones. */
  private static final double INDEPENDENT_READINGS = 8;

  /** A sensor's variance starts from the typical one, which counts as this many of its steps. */
  private static final double PRIOR_STEPS = 8;

  private static final double MEAN_ABSOLUTE_TO_SD = 1.2533;

  final VarianceFunction commonCycle = new VarianceFunction();
  final VarianceFunction ownCycle = new VarianceFunction();
  final RunningMean commonVariance = new RunningMean(0.25, 0);

  /** The robust standard deviation of a residual. */
  final RunningMean scale = new RunningMean(0.5, 0);

  final Slope commonLag = new Slope();
  final Slope ownLag = new Slope();
  final Slope coupling = new Slope();

  /** The median sensor's {@link Sensor#variance} and {@link Sensor#unexplained}. */
  double typicalVariance = 0.25;

  double typicalUnexplained = 1;

  /** A regression through the origin, from running means of x y and x². */
  static final class Slope {
    final RunningMean product = new RunningMean(0.5, 2);
    final RunningMean square = new RunningMean(1, 2);

    void add(double xy, double xx, double weight) {
      product.add(xy, weight, MEMORY_STEPS);
      square.add(xx, weight, MEMORY_STEPS);
    }

    double atMost(double most) {
      return square.value > 0 ? Math.max(0, Math.min(most, product.value / square.value)) : 0;
    }
  }

  /** The network's persistence and coupling, with a scale for this step's common innovation. */
  Dependence dependence(double commonScale) {
    return new Dependence(
        commonScale,
        commonLag.atMost(MOST_LAG),
        ownLag.atMost(MOST_LAG),
        coupling.atMost(MOST_COUPLING));
  }

  /** The variance of a sensor's innovation, before the cycle's factor. */
  double variance(Sensor sensor) {
    double shrunk = shrunk(sensor.variance, typicalVariance);
    return Math.max(LEAST_VARIANCE, Math.max(shrunk, typicalVariance / MOST_PRECISION));
  }

  /** The share of that variance that is left, given the neighbours' innovations. */
  double unexplained(Sensor sensor) {
    double least = typicalUnexplained * typicalVariance / variance(sensor) / MOST_PRECISION;
    return Math.max(1e-3, Math.max(shrunk(sensor.unexplained, typicalUnexplained), least));
  }

  /** Lets what was learned so far count for little, as a guess to start from. */
  void loosen() {
    for (RunningMean mean : means()) {
      mean.count = Math.min(mean.count, 4);
    }
    commonCycle.regression.clear();
    ownCycle.regression.clear();
  }

  List<RunningMean> means() {
    return List.of(
        commonVariance,
        scale,
        commonLag.product,
        commonLag.square,
        ownLag.product,
        ownLag.square,
        coupling.product,
        coupling.square);
  }

  void learnCommon(Forecast forecast, Innovations news, double kept) {
    double square = Math.min(9, news.common() * news.common());
    double weight = forecast.informative() * forecast.informative();
    commonCycle.add(forecast.varianceColumns(), square, weight, kept);
    commonVariance.add(square * commonVariance.value, weight, MEMORY_STEPS);
    commonVariance.value = Math.max(LEAST_VARIANCE, commonVariance.value);
    Decomposition parts = news.parts();
    if (!Double.isNaN(parts.commonBefore)) {
      double spread = stationary(1 / news.commonWeight(), parts.commonLag());
      double now = Robust.clip(parts.common / spread, 3);
      double before = Robust.clip(parts.commonBefore / spread, 3);
      commonLag.add(now * before, before * before, weight);
    }
  }

  /**
   * Learns from the sensors' own innovations.
   *
   * @param forecasts by sensor; only those of the sensors that count are read
   */
  void learnOwn(Sensors sensors, Forecast[] forecasts, Innovations news, double kept) {
    Residuals step = news.residuals();
    Decomposition parts = news.parts();
    int[] counted = Arrays.stream(news.counted()).filter(at -> !sensors.get(at).held()).toArray();
    double share = Math.min(1, INDEPENDENT_READINGS / counted.length);
    double[] sums = new double[7];
    for (int at : counted) {
      Sensor sensor = sensors.get(at);
      double weight = forecasts[at].informative() * forecasts[at].informative();
      double own = news.own[at] / step.scales()[at];
      double local = news.local[at] / step.scales()[at];
      double square = Math.min(9, own * own);
      double left = own - step.dependence().coupling() * local;
      double unexplained = Math.min(left * left, 9 * unexplained(sensor));
      ownCycle.add(
          forecasts[at].varianceColumns(), square, share * weight, at == counted[0] ? kept : 1);
      sensor.variance.add(square * variance(sensor), weight, MEMORY_STEPS);
      sensor.unexplained.add(unexplained, weight, MEMORY_STEPS);
      sums[0] += weight;
      sums[1] += weight * own * local / unexplained(sensor);
      sums[2] += weight * local * local / unexplained(sensor);
      sums[3] += weight * Math.min(Math.abs(step.residuals()[at]), 3 * scale.value);
      if (!Double.isNaN(parts.ownBefore[at])) {
        double spread = stationary(step.scales()[at], parts.ownLag(at));
        double now = Robust.clip(parts.own[at] / spread, 3);
        double before = Robust.clip(parts.ownBefore[at] / spread, 3);
        sums[4] += weight;
        sums[5] += weight * now * before;
        sums[6] += weight * before * before;
      }
    }
    if (sums[0] > 0) {
      coupling.add(sums[1] / sums[0], sums[2] / sums[0], sums[0] / counted.length);
      scale.add(MEAN_ABSOLUTE_TO_SD * sums[3] / sums[0], sums[0] / counted.length, MEMORY_STEPS);
      scale.value = Math.max(Math.sqrt(LEAST_VARIANCE), scale.value);
    }
    if (sums[4] > 0) {
      ownLag.add(sums[5] / sums[4], sums[6] / sums[4], sums[4] / counted.length);
    }
    typicalVariance = median(counted, sensors, false, typicalVariance);
    typicalUnexplained = median(counted, sensors, true, typicalUnexplained);
  }

  private static double median(int[] counted, Sensors sensors, boolean unexplained, double usual) {
    double[] values =
        Arrays.stream(counted)
            .mapToObj(at -> unexplained ? sensors.get(at).unexplained : sensors.get(at).variance)
            .filter(mean -> mean.count >= 2)
            .mapToDouble(mean -> mean.value)
            .toArray();
    return values.length == 0 ? usual : Math.max(LEAST_VARIANCE, OrderStatistics.median(values));
  }

  private static double shrunk(RunningMean own, double typical) {
    return (own.count * own.value + PRIOR_STEPS * typical) / (own.count + PRIOR_STEPS);
  }

  /** The standard deviation of an autoregression with innovations of this one. */
  private static double stationary(double scale, double lag) {
    return scale / Math.sqrt(1 - lag * lag);
  }
}
