package io.driftmap.app.monitor.baseline;

import io.driftmap.app.monitor.baseline.Residuals.Dependence;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One step of a {@link Baseline}: every reading is forecast, and only then learned. */
final class Update {
  /** Readings lose half their weight in this time, so that old years are forgotten. */
  private static final double HALF_LIFE_MS = 2.0 * Seasonality.YEAR_MS;

  /**
   * The sensors' prior is renewed from this many of them, at every step at first, and later less.
   */
  private static final int PRIOR_SENSORS = 128;

  private static final int PRIOR_EVERY = 4;
  private static final int YOUNG_STEPS = 48;

  /** A missing residual is imputed from no fewer. */
  private static final int LEAST_NEIGHBOURS = 2;

  private final Baseline baseline;
  private final Step step;
  private final Sensors sensors;
  private final NetworkModel network;
  private final Noise noise;
  private final double[] means;
  private final double[] columns;
  private final int calendarFrom;
  private final double[] varianceCalendar;
  private final Forecast[] forecasts;
  private final double[][] localMeans;
  private final boolean renewsPrior;
  private final boolean inherited;

  /**
   * @param inherited whether the responses are an older model's expectations, which tell nothing of
   *     the calendar or the noise
   */
  Update(Baseline baseline, Step step, boolean inherited) {
    this.inherited = inherited;
    this.baseline = baseline;
    this.step = step;
    this.sensors = baseline.sensors;
    this.network = baseline.network;
    this.noise = baseline.noise;
    this.means = step.mean(IntStream.range(0, step.terms.length).toArray(), new double[0]);
    double[] calendar = baseline.seasonality.columns(step.timeMs);
    Vectors.scale(calendar, inherited ? 0 : 1);
    this.columns = network.columns(step.number, means, calendar);
    this.calendarFrom = columns.length - calendar.length;
    this.varianceCalendar = baseline.seasonality.varianceColumns(step.timeMs);
    this.forecasts = new Forecast[step.terms.length];
    this.localMeans = new double[step.terms.length][];
    this.renewsPrior = baseline.steps < YOUNG_STEPS || baseline.steps % PRIOR_EVERY == 0;
  }

  /** Gives the residuals, of which those of sensors that are too new are withheld. */
  Residuals run() {
    int size = step.terms.length;
    double expected = network.expect(columns, means);
    double expectedBefore = network.follows(step.number) ? network.expectedBefore() : Double.NaN;
    Residuals residuals =
        Residuals.empty(step.number, noise.dependence(1), network.paused, size, means.length - 1);
    double[][] priorMeans = baseline.sensorModel.priorMeans(sensors, step);
    int stride = (size + PRIOR_SENSORS - 1) / PRIOR_SENSORS;
    for (int at = 0; at < size; at++) {
      if (step.has(at)) {
        forecast(at, priorMeans[at], expected, expectedBefore, residuals);
        if (renewsPrior && at % stride == 0 && residuals.counts(at)) {
          baseline.sensorModel.inform(sensors.get(at), priorMeans[at]);
        }
      }
    }
    imputeLagged(residuals);
    Forecast common = forecastCommon(residuals, expected);
    residuals = residuals.with(noise.dependence(Math.sqrt(common.variance())));
    Innovations news = new Innovations(sensors.graph(), residuals);
    if (news.commonWeight() > 0) {
      learn(common, news);
    }
    if (renewsPrior) {
      baseline.sensorModel.prior.update(ageMs());
    }
    remember(residuals);
    return residuals;
  }

  private void forecast(
      int at, double[] priorMean, double expected, double expectedBefore, Residuals out) {
    Sensor sensor = sensors.get(at);
    SensorModel model = baseline.sensorModel;
    double[] terms = step.terms[at];
    localMeans[at] = step.mean(sensors.graph().neighbours(at), means);
    model.solve(sensor, priorMean);
    double[] row = model.columns(terms, means, localMeans[at], columns, calendarFrom);
    double value = expected + Vectors.dot(sensor.coefficients, row) + sensor.offsets.at(terms);
    double[] before = row;
    double valueBefore = Double.NaN;
    double trust = baseline.scaling.trust(terms);
    double lag = out.dependence().ownLag();
    double[] varianceColumns = VarianceFunction.columns(varianceCalendar, value, baseline.scaling);
    double variance = noise.variance(sensor) * noise.ownCycle.factor(varianceColumns);
    variance *= sensor.spread * sensor.spread;
    if (sensor.lastStep == step.number - 1 && network.follows(step.number)) {
      before =
          model.columns(
              sensor.lastTerms,
              network.lastMeans,
              sensor.lastLocalMeans,
              network.lastColumns,
              calendarFrom);
      valueBefore =
          expectedBefore
              + Vectors.dot(sensor.coefficients, before)
              + sensor.offsets.at(sensor.lastTerms);
    } else {
      variance /= 1 - lag * lag;
      lag = 0;
    }
    variance /= trust * trust;
    double[] whitened = Forecast.whiten(row, before, lag);
    double[] shifted =
        Forecast.centred(Forecast.whiten(terms, sensor.lastTerms, lag), baseline.scaling);
    double error = model.variance(whitened) + sensor.offsets.variance(shifted);
    forecasts[at] = new Forecast(whitened, shifted, varianceColumns, variance, variance + error);
    out.observed()[at] = (float) step.responses[at];
    out.residuals()[at] = (float) (step.responses[at] - value);
    out.lagged()[at] = (float) (sensor.lastResponse - valueBefore);
    out.scales()[at] = (float) Math.sqrt(variance + error);
    out.loadings()[at] = (float) sensor.coefficients[SensorModel.LOADING];
    boolean trusted = baseline.cadence.startMsOf(step.number) >= sensor.trustedFromMs;
    out.precisions()[at] =
        trusted ? (float) (1 / (noise.unexplained(sensor) * (variance + error))) : 0;
    for (int term = 1; term < terms.length; term++) {
      out.terms()[term - 1][at] = (float) terms[term];
    }
    Adjustments adjustments = out.adjustments();
    adjustments.suspect()[at] = !trusted;
    adjustments.held()[at] = sensor.held();
    adjustments.spreads()[at] = sensor.spread;
    for (int term = 0; term < terms.length; term++) {
      adjustments.shifts()[term][at] = sensor.offsets.open(term) + network.offsets.open(term);
    }
  }

  /**
   * After a gap a sensor's lagged residual is taken from its neighbours'. Without one it would keep
   * the weather that whitening takes out of theirs, and the difference would look like a shift.
   */
  private void imputeLagged(Residuals out) {
    float[] known = out.lagged().clone();
    double square = out.dependence().ownLag() * out.dependence().ownLag();
    for (int at = 0; at < known.length; at++) {
      if (out.has(at) && Float.isNaN(known[at])) {
        double[] around =
            Arrays.stream(sensors.graph().neighbours(at))
                .filter(to -> out.counts(to) && !Float.isNaN(known[to]))
                .mapToDouble(to -> known[to])
                .toArray();
        if (around.length >= LEAST_NEIGHBOURS) {
          double unexplained = Math.min(1, noise.unexplained(sensors.get(at)));
          out.lagged()[at] = (float) OrderStatistics.median(around);
          out.scales()[at] *= (float) Math.sqrt(1 - square * (1 - unexplained));
        }
      }
    }
  }

  private Forecast forecastCommon(Residuals residuals, double expected) {
    double[] shares = Decomposition.shares(residuals);
    double sampling = 0;
    double spread = 0;
    boolean lagged = false;
    for (int at = 0; at < shares.length; at++) {
      spread += shares[at] * sensors.get(at).spread;
      sampling += shares[at] * shares[at] * residuals.scales()[at] * residuals.scales()[at];
      lagged |= shares[at] > 0 && !Float.isNaN(residuals.lagged()[at]);
    }
    Dependence dependence = residuals.dependence();
    double lag = dependence.commonLag();
    double[] varianceColumns =
        VarianceFunction.columns(varianceCalendar, expected, baseline.scaling);
    double variance = noise.commonVariance.value * noise.commonCycle.factor(varianceColumns);
    variance *= spread * spread;
    // The mean of a few sensors is no more exact than they are.
    variance = Math.max(lagged ? variance : variance / (1 - lag * lag), sampling / 2);
    return network.forecast(columns, means, lagged ? lag : 0, varianceColumns, variance);
  }

  private void learn(Forecast common, Innovations news) {
    Decomposition parts = news.parts();
    double kept = StrictMath.pow(0.5, baseline.cadence.stepMs() / HALF_LIFE_MS);
    boolean[] held = news.residuals().adjustments().held();
    boolean networkHeld =
        2 * Arrays.stream(news.counted()).filter(at -> held[at]).count() > news.counted().length;
    network.learn(common, parts.commonInnovation(), learning(networkHeld), kept, ageMs());
    for (int at : news.counted()) {
      Sensor sensor = sensors.get(at);
      double lag = parts.ownLag(at);
      forecasts[at].columns()[SensorModel.LOADING] =
          parts.loaded(parts.common) - (lag == 0 ? 0 : lag * parts.loaded(parts.commonBefore));
      forecasts[at].teach(
          sensor.regression,
          sensor.coefficients,
          sensor.offsets,
          parts.ownInnovation(at),
          news.volatility(),
          learning(held[at]),
          kept,
          baseline.scaling);
      sensor.steps = Math.min(sensor.steps + 1, 1_000_000_000);
    }
    if (!inherited && learning(networkHeld) == Learning.FREE) {
      noise.learnCommon(common, news, kept);
      noise.learnOwn(sensors, forecasts, news, kept);
      noise.commonCycle.refit(ageMs());
      noise.ownCycle.refit(ageMs());
    }
  }

  private Learning learning(boolean held) {
    return network.paused ? Learning.PAUSED : (held ? Learning.HELD : Learning.FREE);
  }

  private void remember(Residuals residuals) {
    network.lastStep = step.number;
    network.lastMeans = means;
    network.lastColumns = columns;
    for (int at = 0; at < forecasts.length; at++) {
      Sensor sensor = sensors.get(at);
      if (step.has(at)) {
        sensor.lastStep = step.number;
        sensor.lastResponse = step.responses[at];
        sensor.lastTerms = step.terms[at];
        sensor.lastLocalMeans = localMeans[at];
      }
      if (!sensor.established()) {
        residuals.residuals()[at] = Float.NaN;
        residuals.lagged()[at] = Float.NaN;
        residuals.precisions()[at] = 0;
      }
    }
  }

  private long ageMs() {
    return step.timeMs - baseline.startMs;
  }
}
