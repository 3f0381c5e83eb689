package io.driftmap.app.monitor.baseline;

import io.driftmap.app.monitor.features.Calendar;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.graph.Geometry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What to expect of each reading of one network, from the past alone:
 *
 * <pre>y = network's regression + sensor's regression + accepted shifts + common noise + own noise
 * </pre>
 *
 * <p>Each step is forecast before it is learned. Such recursive residuals stay uncorrelated however
 * short the history (Brown, Durbin and Evans, 1975), and their variance includes the coefficients'
 * error, so the first weekend or the first winter is no surprise.
 */
public final class Baseline {
  /** A sensor's residuals are evidence once it has been learned from this many steps. */
  public static final int STEPS_TO_ESTABLISH = Sensor.STEPS_TO_ESTABLISH;

  /** The start of the first window is run this often to find the noise's size, before it counts. */
  private static final int CALIBRATION_PASSES = 3;

  private static final int CALIBRATION_STEPS = 64;

  final Cadence cadence;
  final Scaling scaling;
  final Seasonality seasonality;
  final Sensors sensors;
  final NetworkModel network;
  final SensorModel sensorModel;
  final Noise noise = new Noise();
  final History history;
  final long startMs;

  /** Readings before this time have been taken in. */
  long learnedUntilMs = Long.MIN_VALUE;

  long steps;

  private final double zero;

  Baseline(
      Calendar calendar,
      double zero,
      Geometry geometry,
      Cadence cadence,
      Scaling scaling,
      int cycleColumns,
      long startMs) {
    this.zero = zero;
    this.cadence = cadence;
    this.scaling = scaling;
    this.startMs = startMs;
    this.seasonality = new Seasonality(calendar, cadence.stepMs());
    this.sensors = new Sensors(geometry);
    this.network = new NetworkModel(scaling, seasonality);
    this.sensorModel = new SensorModel(scaling, seasonality, cycleColumns);
    this.history = new History(sensors.graph(), scaling, noise.scale);
  }

  /**
   * Takes its units and the noise's size from a first window, which {@link #advance} then learns.
   *
   * @param terms how many of the window's columns are the model's
   * @param zero the encoded value of a response of zero
   */
  public static Baseline start(
      Window window, int terms, long hopMs, Calendar calendar, double zero) {
    Baseline baseline = blank(window, terms, Cadence.of(window, hopMs), calendar, zero);
    baseline.calibrate(baseline.firstSteps(window, window.startMs()));
    return baseline;
  }

  /** One that knows a window's units and sensors, and has learned nothing. */
  static Baseline blank(Window window, int terms, Cadence cadence, Calendar calendar, double zero) {
    Scaling scaling = Scaling.of(window, terms);
    int sensors =
        (int) IntStream.range(0, window.size()).mapToObj(window::sensor).distinct().count();
    Baseline baseline =
        new Baseline(
            calendar,
            zero,
            window.geometry(),
            cadence,
            scaling,
            SensorModel.affordable(sensors, scaling),
            window.startMs());
    baseline.sensors.update(
        baseline.assigned(window, window.startMs()), window.startMs(), cadence.stepMs());
    return baseline;
  }

  public Cadence cadence() {
    return cadence;
  }

  public History history() {
    return history;
  }

  /**
   * Forecasts and learns each of the window's whole intervals that is new, and returns whether one
   * held readings.
   *
   * @param afterStep runs whenever the {@link #history} has gained a step
   */
  public boolean advance(Window window, Runnable afterStep) {
    long fromMs = Math.max(learnedUntilMs, cadence.floorMs(window.startMs()));
    long untilMs = cadence.floorMs(window.endMs());
    if (untilMs <= fromMs) {
      return false;
    }
    learnedUntilMs = untilMs;
    Window assigned = assigned(window, fromMs);
    sensors.update(assigned, fromMs, cadence.stepMs());
    history.renumber(sensors.graph());
    for (Step step : steps(assigned, fromMs, untilMs)) {
      scaling.follow(step);
      if (screen(step)) {
        Residuals residuals = new Update(this, step, false).run();
        steps++;
        if (residuals.counts()) {
          history.add(residuals);
          afterStep.run();
        }
      }
    }
    return window.firstRowFrom(fromMs) < window.firstRowFrom(untilMs);
  }

  /** For each sensor that has been suspect, the time from which its readings may be used. */
  public Map<String, Long> trustedFromMs() {
    Map<String, Long> fromMs = new HashMap<>();
    sensors.known.forEach(
        (id, sensor) -> {
          if (sensor.trustedFromMs > Long.MIN_VALUE) {
            fromMs.put(id, sensor.trustedFromMs);
          }
        });
    return fromMs;
  }

  public Interventions interventions() {
    return new Interventions(this);
  }

  private Window assigned(Window window, long fromMs) {
    return sensors.cells.assign(window, fromMs, cadence.stepMs());
  }

  private List<Step> steps(Window window, long fromMs, long untilMs) {
    return Step.of(window, fromMs, untilMs, cadence, sensors, scaling, zero);
  }

  /** Drops the readings whose terms are absurd, and returns whether any is left. */
  private boolean screen(Step step) {
    boolean left = false;
    for (int at = 0; at < step.terms.length; at++) {
      if (step.has(at) && scaling.trust(step.terms[at]) == 0) {
        step.drop(at);
      }
      left |= step.has(at);
    }
    return left;
  }

  /** As many of a window's steps from this time on as calibration needs. */
  List<Step> firstSteps(Window window, long fromMs) {
    return steps(assigned(window, fromMs), fromMs, cadence.floorMs(window.endMs())).stream()
        .filter(this::screen)
        .limit(CALIBRATION_STEPS)
        .toList();
  }

  void calibrate(List<Step> first) {
    for (int pass = 0; pass < CALIBRATION_PASSES; pass++) {
      first.forEach(step -> new Update(this, step, false).run());
      network.regression.clear();
      network.lastStep = Long.MIN_VALUE;
      noise.loosen();
      sensors.known.values().forEach(Sensor::forget);
    }
  }
}
