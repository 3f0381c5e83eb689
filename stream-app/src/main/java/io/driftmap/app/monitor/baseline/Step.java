package io.driftmap.app.monitor.baseline;

import io.driftmap.app.monitor.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Each sensor's mean reading in one step of the {@link Cadence}, in standard units. */
final class Step {
  private static final double[] ABSENT = {};

  final long number;

  /** The time of its middle reading. */
  final long timeMs;

  final double[] responses;

  /** By sensor, then term, from the intercept's 1 on; empty where the sensor did not report. */
  final double[][] terms;

  private final int[] readings;

  private Step(long number, long timeMs, int sensors) {
    this.number = number;
    this.timeMs = timeMs;
    this.responses = new double[sensors];
    this.terms = new double[sensors][];
    this.readings = new int[sensors];
    Arrays.fill(terms, ABSENT);
  }

  /**
   * The steps from one time up to another that hold evidence. A response of exactly zero holds none
   * where its terms are all zero, or all other responses are, as a solar park's are at night.
   *
   * @param zero the encoded value of a response of zero
   */
  static List<Step> of(
      Window window,
      long fromMs,
      long toMs,
      Cadence cadence,
      Sensors sensors,
      Scaling scaling,
      double zero) {
    List<Step> steps = new ArrayList<>();
    for (int first = window.firstRowFrom(fromMs), last = window.firstRowFrom(toMs);
        first < last; ) {
      long number = cadence.stepAt(window.timeMs(first));
      int end = window.firstRowFrom(cadence.startMsOf(number + 1));
      Step step = new Step(number, window.timeMs((first + end) / 2), sensors.graph().size());
      boolean evidence = false;
      for (int row = first; row < end; row++) {
        int sensor = sensors.numberAt(window.sensor(row), window.timeMs(row));
        boolean isZero = window.response(row) == zero;
        if (sensor >= 0 && !(isZero && idle(window, row, scaling.width() - 1))) {
          step.add(sensor, window, row, scaling);
          evidence |= !isZero;
        }
      }
      if (evidence) {
        steps.add(step);
      }
      first = end;
    }
    return steps;
  }

  boolean has(int sensor) {
    return terms[sensor].length > 0;
  }

  /** The mean terms of those of these sensors that reported, or the fallback if none did. */
  double[] mean(int[] sensors, double[] fallback) {
    double[] mean = fallback;
    int count = 0;
    for (int sensor : sensors) {
      if (has(sensor)) {
        mean = ++count == 1 ? terms[sensor].clone() : mean;
        for (int term = 1; term < mean.length; term++) {
          mean[term] += (terms[sensor][term] - mean[term]) / count;
        }
      }
    }
    return mean;
  }

  /** Leaves a sensor's reading out. */
  void drop(int sensor) {
    terms[sensor] = ABSENT;
  }

  private static boolean idle(Window window, int row, int terms) {
    for (int term = 0; term < terms; term++) {
      if (window.number(row, term) != 0) {
        return false;
      }
    }
    return terms > 0;
  }

  private void add(int sensor, Window window, int row, Scaling scaling) {
    int count = ++readings[sensor];
    double[] own = count == 1 ? new double[scaling.width()] : terms[sensor];
    terms[sensor] = own;
    own[0] = 1;
    responses[sensor] += (scaling.standard(0, window.response(row)) - responses[sensor]) / count;
    for (int term = 1; term < own.length; term++) {
      own[term] += (scaling.standard(term, window.number(row, term - 1)) - own[term]) / count;
    }
  }
}
