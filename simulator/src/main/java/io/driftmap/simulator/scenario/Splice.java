package io.driftmap.simulator.scenario;

import static io.driftmap.simulator.scenario.ScenarioException.require;

import io.driftmap.schemas.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A recording put together anew from long blocks of itself. Each block follows a past like the one
 * that it had, so that its start is weather and no shift.
 */
final class Splice {
  private static final long DAY_MS = 86_400_000;
  private static final double YEAR_DAYS = 365.2425;

  /** A block is drawn from so many of the sources that join best, so that seeds differ. */
  private static final int CHOICES = 3;

  private final List<List<Observation>> steps = new ArrayList<>();

  /** By measure, step and sensor: what led up to the step, in the measure's own deviations. */
  private final List<double[][]> pasts = new ArrayList<>();

  private final long hopMs;
  private final int block;
  private final double seasonDays;

  /** The readings are in time order. */
  Splice(
      List<Observation> readings,
      List<String> columns,
      Duration block,
      Duration season,
      Duration hop) {
    require(!readings.isEmpty(), "there are no readings to splice");
    require(
        hop.toMillis() > 0 && block.compareTo(hop) >= 0,
        "the blocks to splice must be at least one hop long, and a hop at least 1 ms");
    require(!season.isNegative(), "the season within which a block moves must not be negative");
    this.hopMs = hop.toMillis();
    this.block = Math.toIntExact(block.dividedBy(hop));
    this.seasonDays = (double) season.toMillis() / DAY_MS;
    Map<List<String>, Integer> sensors = new HashMap<>();
    for (Observation reading : readings) {
      long step = Duration.between(readings.get(0).time(), reading.time()).toMillis() / hopMs;
      while (steps.size() <= step) {
        steps.add(new ArrayList<>());
      }
      steps.get((int) step).add(reading);
      sensors.putIfAbsent(List.of(reading.network(), reading.sensor()), sensors.size());
    }
    for (String column : columns) {
      double[][] values = new double[steps.size()][sensors.size()];
      for (int step = 0; step < values.length; step++) {
        Arrays.fill(values[step], Double.NaN);
        for (Observation r : steps.get(step)) {
          int sensor = sensors.getOrDefault(List.of(r.network(), r.sensor()), 0);
          values[step][sensor] = r.numbers().getOrDefault(column, Double.NaN);
        }
      }
      // The last step keeps a join from being a jump, and the longer mean from being a shift.
      pasts.add(means(values, 1));
      pasts.add(means(values, Math.max(1, this.block / 3)));
    }
  }

  /** From the step {@code at}, the recording is played from so many steps ahead. */
  private record Join(int at, int ahead, double cost) {}

  List<Observation> draw(UniformRandomProvider random) {
    int count = steps.size();
    int[] moves = IntStream.range(1 - count, count).filter(this::keepsHourAndSeason).toArray();
    int[] starts = Arrays.stream(moves).filter(by -> by == 0 || hasRoom(0, by)).toArray();
    List<Observation> spliced = new ArrayList<>();
    for (Join now = new Join(0, starts[random.nextInt(starts.length)], 0); now.at < count; ) {
      Join next = next(now, moves, random);
      for (int step = now.at; step < next.at; step++) {
        for (Observation r : steps.get(step + now.ahead)) {
          spliced.add(Reshuffle.copy(r, r.time().minusMillis(now.ahead * hopMs), r.numbers()));
        }
      }
      now = next;
    }
    return spliced;
  }

  private Join next(Join now, int[] moves, UniformRandomProvider random) {
    List<Join> best = new ArrayList<>();
    int last = Math.min(now.at + 2 * block, steps.size() - Math.max(1, now.ahead));
    for (int ahead : moves) {
      IntStream.rangeClosed(now.at + block, last)
          // The nearest steps would always join best, and only repeat what was just played.
          .filter(at -> Math.abs(ahead - now.ahead) >= block && hasRoom(at, ahead))
          .mapToObj(at -> new Join(at, ahead, distance(at + now.ahead, at + ahead)))
          .min(Comparator.comparingDouble(Join::cost))
          .ifPresent(best::add);
    }
    best.sort(Comparator.comparingDouble(Join::cost));
    return best.isEmpty()
        ? new Join(Math.min(now.at + block, steps.size()), 0, 0)
        : best.get(random.nextInt(Math.min(CHOICES, best.size())));
  }

  private boolean hasRoom(int at, int ahead) {
    return at + ahead > 0 && Math.min(at + block, steps.size()) + ahead <= steps.size();
  }

  private boolean keepsHourAndSeason(int ahead) {
    double days = (double) (ahead * hopMs) / DAY_MS;
    return days % 1 == 0 && Math.abs(Math.IEEEremainder(days, YEAR_DAYS)) <= seasonDays;
  }

  /** How unlike the pasts of two steps are; NaN, which sorts last, if they share no sensor. */
  private double distance(int one, int other) {
    double sum = 0;
    int count = 0;
    for (double[][] past : pasts) {
      for (int sensor = 0; sensor < past[one].length; sensor++) {
        double apart = Math.abs(past[one][sensor] - past[other][sensor]);
        if (Double.isFinite(apart)) {
          sum += apart;
          count++;
        }
      }
    }
    return sum / count;
  }

  private static double[][] means(double[][] values, int span) {
    double[][] means = new double[values.length + 1][values[0].length];
    for (int sensor = 0; sensor < values[0].length; sensor++) {
      int s = sensor;
      double[] series = Arrays.stream(values).mapToDouble(row -> row[s]).toArray();
      double mean = mean(series, 0, series.length);
      double deviation =
          mean(Arrays.stream(series).map(y -> Math.abs(y - mean)).toArray(), 0, series.length);
      for (int step = 0; step < means.length; step++) {
        means[step][s] = mean(series, Math.max(0, step - span), step) / deviation;
      }
    }
    return means;
  }

  private static double mean(double[] values, int from, int to) {
    return Arrays.stream(values, from, to).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
