package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.Adjustments;
import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** How one sensor has left its neighbours: by how much, in which variable, and how steadily. */
final class Excursion {
  /** In usual departures: how far a term must have moved to be blamed. */
  private static final double TERM_MOVED = 4;

  /** An offset is steady if it came at once, and has stayed, but for this share of it. */
  private static final double STEADY = 0.25;

  /** Otherwise it is watched for so many blocks of steps, in which a plume rises and falls. */
  private static final int BLOCKS = 4;

  private static final int BLOCK_STEPS = 6;

  /** How an excursion has gone. */
  enum Course {
    STEADY,
    TOO_YOUNG,
    RISES_AND_FALLS
  }

  private final History history;
  private final List<Residuals> steps;
  private final int at;
  private final int[] peers;
  private final int recent;
  private final double[] departures;

  /** Looks at the sensor's latest so many readings, against those before. */
  Excursion(History history, int at, int[] peers, int recent) {
    this.history = history;
    this.at = at;
    this.peers = peers;
    this.steps =
        history.steps().stream().map(Innovations::residuals).filter(step -> step.has(at)).toList();
    this.recent = Math.min(recent, steps.size());
    this.departures = series(step -> sensor -> step.residuals()[sensor]);
  }

  /** The residual's latest departure. */
  double size() {
    return OrderStatistics.median(latest(departures));
  }

  /** For how many of the history's steps it has been over half of that. */
  int steps() {
    int first = departures.length - 1;
    while (first > 0 && departures[first - 1] / size() > 0.5) {
      first--;
    }
    long onsetStep = steps.get(first).step();
    return (int)
        history.steps().stream().filter(step -> step.residuals().step() >= onsetStep).count();
  }

  /** The term that has left its neighbours' while the response has not; otherwise 0. */
  int variable() {
    if (Math.abs(moved(0)) > Math.abs(size()) / 2 && moved(0) * size() > 0) {
      return 0;
    }
    return IntStream.range(1, history.scaling().width())
        .filter(term -> Math.abs(moved(term)) > TERM_MOVED * usual(values(term)))
        .findFirst()
        .orElse(0);
  }

  /** How far a variable's latest departure is from its earlier ones. */
  double moved(int variable) {
    double[] values = values(variable);
    return OrderStatistics.median(latest(values)) - OrderStatistics.median(earlier(values));
  }

  Course course() {

    double large = Adjustments.LARGE * history.noise() / Math.abs(size());
    double first = 0;
    double most = 0;
    for (int block = Math.max(BLOCKS, departures.length / BLOCK_STEPS); block > 0; block--) {
      int from = Math.max(0, departures.length - block * BLOCK_STEPS);
      double[] values =
          Arrays.copyOfRange(departures, from, Math.min(departures.length, from + BLOCK_STEPS));
      double median = OrderStatistics.median(values) / size();
      first = block == BLOCKS ? median : first;
      // Before it was watched, only a pulse that is plainly no noise counts.
      most = block <= BLOCKS || median > large ? Math.max(most, median) : most;
      if (most > 0.75 && median < most / 2) {
        return Course.RISES_AND_FALLS;
      }
    }
    DoubleSummaryStatistics latest = Arrays.stream(latest(departures)).summaryStatistics();
    boolean step = latest.getMax() - latest.getMin() < STEADY * Math.abs(size()) && isAbrupt();
    return first < STEADY && !step ? Course.TOO_YOUNG : Course.STEADY;
  }

  /** The latest residual itself, which is small if it is the neighbours that have moved. */
  double residual() {
    return OrderStatistics.median(
        latest(steps.stream().mapToDouble(step -> step.residuals()[at]).toArray()));
  }

  /** Whether an incident is open here, a plume anywhere, or a large shift that goes this way. */
  boolean amidIncident() {
    Adjustments open = history.latest().residuals().adjustments();
    double large = Adjustments.LARGE * history.noise();
    return open.held()[at]
        || open.paused()
        || Arrays.stream(open.shifts()[0]).anyMatch(level -> level * Math.signum(size()) > large);
  }

  /** A fault comes in one step, and a plume builds. */
  private boolean isAbrupt() {
    return IntStream.range(1, departures.length)
        .anyMatch(i -> (departures[i] - departures[i - 1]) / size() > 1 - STEADY);
  }

  private double[] values(int variable) {
    return series(step -> sensor -> Sticking.value(step, variable, sensor));
  }

  private double[] series(Function<Residuals, IntToDoubleFunction> values) {
    return steps.stream()
        .mapToDouble(
            step ->
                Departure.of(
                        values.apply(step), at, Arrays.stream(peers).filter(step::has).toArray())
                    .fromMedian())
        .toArray();
  }

  private double[] latest(double[] values) {
    return Arrays.copyOfRange(values, values.length - recent, values.length);
  }

  private static double[] earlier(double[] values) {
    return Arrays.copyOf(values, (values.length + 1) / 2);
  }

  private static double usual(double[] values) {
    return OrderStatistics.mad(earlier(values), OrderStatistics.median(earlier(values)));
  }
}
