package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.app.monitor.detect.Scan.Alarm;
import io.driftmap.app.monitor.detect.Scan.Result;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a change of the readings' scatter. The score is √|ε|, for the part ε of a reading that
 * neither its past nor its neighbours predict. That root is nearly normal, and a wild value has
 * little hold on it (Cressie and Hawkins, 1980). Its mean grows as the root of the scale.
 */
public final class SpreadDetector implements Detector {
  /** In steps. The shortest is the least that a change must have lasted. */
  private static final int[] HORIZONS = {6, 8, 10, 12, 16, 24, 32, 48};

  /** The mean and the standard deviation of √|ε| under normal noise. */
  private static final double MEAN = 0.8222;

  private static final double DEVIATION = 0.3492;

  /** One reading's information on the logarithm of the scale. */
  static final double INFORMATION = MEAN * MEAN / (4 * DEVIATION * DEVIATION);

  /** A root counts as at most this. */
  private static final double LARGEST = 3;

  /** The least factor that matters, up or down. */
  private static final double LEAST_RATIO = 1.5;

  /** Under this factor, a change that shows on one side alone is left to that tail's detector. */
  private static final double BEYOND_TAIL = 2.3;

  private static final int LEAST_SENSORS = 4;

  /** Sensors that report by the minute wait this long, and not a day, which no horizon reaches. */
  private static final int MOST_CALM_STEPS = 32;

  /** A sensor's usual root starts from the normal one, which counts as this many readings. */
  private static final double PRIOR_READINGS = 30;

  private static final double MEMORY_READINGS = 500;

  final Scan scan = new Scan(HORIZONS);

  /** By sensor: its usual root, and the readings that made it. */
  final Map<String, double[]> usual = new TreeMap<>();

  private final Sensitivity sensitivity;
  private final ShiftDetector shifts;
  private final boolean tails;

  /** The shift detector serves to tell noise from a slope. */
  SpreadDetector(Sensitivity sensitivity, ShiftDetector shifts, boolean tails) {
    this.shifts = shifts;
    this.sensitivity = sensitivity;
    this.tails = tails;
  }

  /** The logarithm of the scale at which the roots have this mean. */
  static double logRatio(double meanRoot) {
    return 2 * StrictMath.log(Math.max(0.01, meanRoot / MEAN));
  }

  @Override
  public List<Finding> inspect(History history, boolean alerting) {
    usual.keySet().removeIf(id -> history.graph().numberOf(id) < 0);
    double[][] means = new double[history.graph().size()][];
    Arrays.setAll(
        means,
        at ->
            usual.computeIfAbsent(
                history.graph().id(at), id -> new double[] {MEAN, PRIOR_READINGS}));
    Inspection inspection =
        new Inspection(history, Arrays.stream(means).mapToDouble(mean -> mean[0]).toArray());
    Innovations latest = history.latest();
    for (int at : latest.counted()) {
      if (!latest.residuals().adjustments().held()[at]) {
        means[at][1] = Math.min(means[at][1] + 1, MEMORY_READINGS);
        means[at][0] += (root(latest, at) - means[at][0]) / means[at][1];
      }
    }
    int[] horizons = Evidence.within(history, HORIZONS);
    if (horizons.length == 0) {
      return List.of();
    }
    Result result =
        scan.run(
            inspection.evidence(horizons, true),
            shifts.regions.of(history.graph()),
            sensitivity.rate(Sensitivity.SPREAD_SHARE, 0, 1),
            0);
    return Stream.concat(result.region().stream(), result.network().stream())
        .filter(alarm -> alerting && alarm.strength() >= 1)
        .flatMap(alarm -> inspection.examine(alarm).stream())
        .limit(1)
        .toList();
  }

  /** Fog or still air calms every sensor for up to a day, so a fall must outlast that. */
  private long leastSteps(double ratio) {
    long daySteps = (long) ((double) Duration.ofDays(1).toMillis() / sensitivity.stepMs());
    return Math.max(HORIZONS[0], ratio < 1 ? Math.min(daySteps + 1, MOST_CALM_STEPS) : 0);
  }

  private static double root(Innovations step, int at) {
    return Math.min(LARGEST, Math.sqrt(Math.abs(step.unexplained(at))));
  }

  /** The history's scores, at one step. A size is the relative change of the mean root. */
  private final class Inspection {
    private static final double WEIGHT = MEAN * MEAN / (DEVIATION * DEVIATION);

    private final History history;
    private final double[] means;

    Inspection(History history, double[] means) {
      this.history = history;
      this.means = means;
    }

    /** With {@code contrast}, sensors' scores are taken less the network's mean. */
    List<Evidence> evidence(int[] horizons, boolean contrast) {
      return Evidence.independent(
          horizons,
          means.length,
          contrast,
          (back, sums) -> {
            Innovations step = step(back);
            for (int at : step.counted()) {
              sums.addAlone(at, WEIGHT * score(step, at), WEIGHT);
            }
          });
    }

    Optional<Finding> examine(Alarm alarm) {
      double variance = scan.calibration.variance(alarm.kind(), alarm.horizon());
      boolean[] scanned =
          Segmentation.ofIndependent(
              history.graph(),
              evidence(new int[] {alarm.steps()}, false).get(0),
              alarm.members(),
              variance);
      double sign = Math.signum(total(scanned, 0, alarm.steps(), 0).size());
      int steps =
          IntStream.rangeClosed(1, history.steps().size())
              .boxed()
              .max(Comparator.comparingDouble(since -> sign * total(scanned, 0, since, 0).z()))
              .orElseThrow();
      boolean[] members =
          Segmentation.ofIndependent(
              history.graph(), evidence(new int[] {steps}, false).get(0), scanned, variance);
      double size = total(members, 0, steps, 0).size();
      double ratio = Math.max(0.01, (1 + size) * (1 + size));
      double factor = Math.max(ratio, 1 / ratio);
      boolean lasts =
          IntStream.of(0, steps / 2)
              .allMatch(
                  from -> total(members, from, from + (steps + 1) / 2, 0).size() / size > 0.5);
      boolean bothSides =
          IntStream.of(-1, 1)
              .allMatch(
                  side ->
                      total(members, 0, steps, side).z() * sign > 2
                          && total(members, 0, steps, side).size() / size > 0.5);
      if (steps < leastSteps(ratio)
          || Segmentation.count(members) < Math.min(LEAST_SENSORS, members.length)
          || factor < Math.max(LEAST_RATIO, 1 + sensitivity.minEffect())
          || !lasts
          || (tails && factor < BEYOND_TAIL && !bothSides)) {
        return Optional.empty();
      }
      Optional<Finding> slope =
          ratio > 1 ? shifts.slope(history, members, steps) : Optional.empty();
      // A slope that is not yet certain is still no noise.
      if (slope.isPresent()
          || (ratio > 1
              && (shifts.mayBorder(members, steps)
                  || SlopeScreen.passes(history, members, steps)))) {
        return slope;
      }
      Residuals first = step(steps - 1).residuals();
      double before =
          IntStream.range(0, members.length)
              .filter(at -> members[at] && first.has(at))
              .mapToDouble(first::deviation)
              .average()
              .orElse(history.noise());
      return Optional.of(
          new Finding.Spread(
              members,
              before,
              ratio,
              first.step(),
              scan.variances(members, ChangeEstimate.STEPS).own()));
    }

    /**
     * Over some steps before the latest, of the readings predicted on one side, or with 0 on any.
     */
    private Moments total(boolean[] members, int fromBack, int toBack, int side) {
      double sum = 0;
      int count = 0;
      for (int back = fromBack; back < Math.min(toBack, history.steps().size()); back++) {
        Innovations step = step(back);
        for (int at : step.counted()) {
          if (members[at] && side * TailDetector.predicted(step, at) >= 0) {
            sum += score(step, at);
            count++;
          }
        }
      }
      return new Moments(WEIGHT * sum, WEIGHT * count);
    }

    private double score(Innovations step, int at) {
      return root(step, at) / means[at] - 1;
    }

    private Innovations step(int back) {
      return history.steps().get(history.steps().size() - 1 - back);
    }
  }
}
