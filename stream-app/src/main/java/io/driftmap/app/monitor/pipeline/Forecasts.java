package io.driftmap.app.monitor.pipeline;

import static io.driftmap.app.monitor.text.Figures.NORMAL_97_5;

import io.driftmap.app.monitor.features.ResponseScale;
import io.driftmap.app.monitor.network.Cadence;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.Forecast;
import io.driftmap.schemas.Location;
import io.driftmap.solver.graph.Place;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Collects one hop's new readings, each with what the reference expected of it. */
final class Forecasts {

  /** A large network's first window would not fit a transaction, so only its end is published. */
  private static final int MOST_READINGS = 300_000;

  private final Window raw;
  private final ResponseScale scale;

  /** By the start of their step. */
  private final Map<Long, Expectations> expectations = new HashMap<>();

  /** A sensor's readings in one step, on the model's scale. */
  private static final class Mean {
    int lastRow;
    int count;
    double value;
  }

  Forecasts(Window raw, ResponseScale scale) {
    this.raw = raw;
    this.scale = scale;
  }

  /** Takes note of the step that the reference has just forecast. */
  void add(long startMs, Expectations latest) {
    expectations.put(startMs, latest);
  }

  /** The forecasts of the interval that the window ends with, and of any other that was scored. */
  List<Forecast> list(Cadence cadence) {
    long untilMs = cadence.floorMs(raw.endMs());
    long fromMs = raw.endMs() == untilMs ? cadence.floorMs(untilMs - 1) : untilMs;
    for (long startMs : expectations.keySet()) {
      fromMs = Math.min(fromMs, startMs);
    }
    int last = raw.firstRowFrom(untilMs);
    int first = raw.firstRowFrom(fromMs);
    if (last - first > MOST_READINGS) {
      first = raw.firstRowFrom(cadence.floorMs(raw.timeMs(last - MOST_READINGS)));
    }
    List<Forecast> forecasts = new ArrayList<>();
    while (first < last) {
      long step = cadence.stepAt(raw.timeMs(first));
      int end = raw.firstRowFrom(cadence.startMsOf(step + 1));
      Instant time = Instant.ofEpochMilli(cadence.startMsOf(step));
      means(first, end).forEach((sensor, mean) -> forecasts.add(forecast(sensor, mean, time)));
      first = end;
    }
    return forecasts;
  }

  private Map<String, Mean> means(int first, int end) {
    Map<String, Mean> means = new TreeMap<>();
    for (int row = first; row < end; row++) {
      Mean mean = means.computeIfAbsent(raw.sensor(row), sensor -> new Mean());
      mean.lastRow = row;
      mean.value += (scale.forward(raw.response(row)) - mean.value) / ++mean.count;
    }
    return means;
  }

  private Forecast forecast(String sensor, Mean mean, Instant time) {
    int row = mean.lastRow;
    Expectations step = expectations.get(time.toEpochMilli());
    Expectations.Normal expected =
        step == null
            ? Expectations.Normal.UNKNOWN
            : step.of(sensor, new Place(raw.x(row), raw.y(row)), mean.value);
    double margin = NORMAL_97_5 * expected.deviation();
    return new Forecast(
        sensor,
        new Location(raw.x(row), raw.y(row), raw.geographic()),
        time,
        finite(mean.count == 1 ? raw.response(row) : scale.inverse(mean.value)),
        shown(expected.mean()),
        shown(expected.mean() - margin),
        shown(expected.mean() + margin));
  }

  /** The logarithm is extended below zero only to take in analysers' noise. */
  private float shown(double scaled) {
    return finite(scale.isLog() ? Math.max(0, scale.inverse(scaled)) : scale.inverse(scaled));
  }

  /** As it will be read back: JSON has no infinity. */
  private static float finite(double value) {
    return Float.isFinite((float) value) ? (float) value : Float.NaN;
  }
}
