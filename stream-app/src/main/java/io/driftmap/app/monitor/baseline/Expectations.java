package io.driftmap.app.monitor.baseline;

import io.driftmap.solver.graph.Place;
import java.util.Arrays;

/**
 * What the baseline expected at its latest step, on the model's scale, had no incident been open.
 * That is what a reading is to be shown against: the residuals have the incidents taken out.
 */
public final class Expectations {
  /** A mean and a standard deviation. */
  public record Normal(double mean, double deviation) {
    public static final Normal UNKNOWN = new Normal(Double.NaN, Double.NaN);
  }

  private final SensorGraph graph;
  private final Cells cells;
  private final long startMs;
  private final double[] observed;
  private final Normal[] normals;

  /** Is to be made before any detector has seen the step. */
  public Expectations(Baseline baseline) {
    Residuals step = baseline.history.latest().residuals();
    Scaling scaling = baseline.scaling;
    graph = baseline.history.graph();
    cells = baseline.sensors.cells;
    startMs = baseline.cadence.startMsOf(step.step());
    observed = new double[graph.size()];
    normals = new Normal[graph.size()];
    Arrays.setAll(observed, at -> scaling.response(step.observed()[at]));
    Arrays.setAll(normals, at -> step.has(at) ? normal(step, at, scaling) : Normal.UNKNOWN);
  }

  public long startMs() {
    return startMs;
  }

  /** For a sensor that gave this reading here. One that moves departs as far as its cell does. */
  public Normal of(String sensor, Place place, double reading) {
    String cell = cells.standIn(sensor, place);
    int at = graph.numberOf(cell == null ? sensor : cell);
    if (at < 0) {
      return Normal.UNKNOWN;
    }
    return cell == null
        ? normals[at]
        : new Normal(normals[at].mean + reading - observed[at], normals[at].deviation);
  }

  private static Normal normal(Residuals step, int sensor, Scaling scaling) {
    Adjustments open = step.adjustments();
    double mean = step.expected(sensor);
    for (int term = 0; term < scaling.width(); term++) {
      mean -= open.shifts()[term][sensor] * (step.term(term, sensor) - scaling.centre(term));
    }
    double deviation = step.deviation(sensor) / open.spreads()[sensor];
    return new Normal(scaling.response(mean), scaling.coefficient(0, deviation));
  }
}
