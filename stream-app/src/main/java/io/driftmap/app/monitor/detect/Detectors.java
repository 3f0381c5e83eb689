package io.driftmap.app.monitor.detect;

import java.util.ArrayList;
import java.util.List;

/** One network's detectors. */
public final class Detectors {
  final SensorDetector sensors;
  final ShiftDetector shifts;
  final BurstDetector bursts;
  final SpreadDetector spread;
  final List<TailDetector> tails;

  /** For a model with this many terms, the intercept included. */
  public Detectors(Sensitivity sensitivity, int width) {
    sensors = new SensorDetector(sensitivity, width);
    shifts = new ShiftDetector(sensitivity, width);
    bursts = new BurstDetector(sensitivity, shifts);
    tails = TailDetector.of(sensitivity, width, shifts.regions);
    spread = new SpreadDetector(sensitivity, shifts, !tails.isEmpty());
  }

  /**
   * Each one's findings must be acted on before the next runs: a faulty sensor is no evidence of a
   * shift, and a shift of the whole distribution none of a change in its tail.
   */
  public List<Detector> inOrder() {
    List<Detector> all = new ArrayList<>(List.of(sensors, bursts, shifts, spread));
    all.addAll(tails);
    return all;
  }
}
