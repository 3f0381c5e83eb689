package io.driftmap.simulator.scenario;

import static io.driftmap.simulator.scenario.ScenarioException.require;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import io.driftmap.simulator.score.Planted;
import io.driftmap.simulator.score.Truth;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * Real readings with their blocks of time in random order. That keeps the weather's pattern in
 * space and its tails, and leaves no lasting change but the one planted.
 */
public final class Reshuffle implements Simulation {
  private static final Comparator<Observation> ORDER =
      Comparator.comparing(Observation::time)
          .thenComparing(Observation::network)
          .thenComparing(Observation::sensor);

  private final List<Observation> readings;
  private final Truth truth;
  private final long seed;

  private Reshuffle(List<Observation> readings, Truth truth, long seed) {
    this.readings = readings;
    this.truth = truth;
    this.seed = seed;
  }

  /**
   * Shuffles blocks of this length, aligned to the epoch. Blocks without readings stay empty.
   *
   * @param hop the monitor's hop, in which the score counts time
   * @param window the monitor's window
   */
  public static Reshuffle of(
      List<Observation> readings, Duration block, Duration hop, Duration window, long seed) {
    require(!readings.isEmpty(), "there are no readings to shuffle");
    long length = block.toMillis();
    require(length > 0, "the blocks to shuffle must be at least 1 ms long");
    TreeMap<Long, List<Observation>> blocks = new TreeMap<>();
    for (Observation reading : readings) {
      long number = Math.floorDiv(reading.time().toEpochMilli(), length);
      blocks.computeIfAbsent(number, unused -> new ArrayList<>()).add(reading);
    }
    List<Map.Entry<Long, List<Observation>>> order = new ArrayList<>(blocks.entrySet());
    ListSampler.shuffle(Seeds.stream(seed, "shuffle"), order);
    List<Observation> shuffled = new ArrayList<>(readings.size());
    int next = 0;
    for (long slot : blocks.keySet()) {
      Map.Entry<Long, List<Observation>> source = order.get(next++);
      long moved = (slot - source.getKey()) * length;
      source.getValue().stream()
          .sorted(ORDER)
          .map(r -> copy(r, r.time().plusMillis(moved), r.numbers()))
          .forEach(shuffled::add);
    }
    return unchanged(shuffled, hop, window, seed);
  }

  /**
   * Resamples long blocks, which keeps the persistence that a shuffle of single days removes. A
   * block keeps its time of day, and is joined where the readings before it are most alike.
   *
   * @param columns those that are to run on smoothly across a join
   * @param block the least length of a block; the most is twice that
   * @param season how far a block may move from its time of year
   */
  public static Reshuffle spliced(
      List<Observation> readings,
      List<String> columns,
      Duration block,
      Duration season,
      Duration hop,
      Duration window,
      long seed) {
    Splice splice =
        new Splice(readings.stream().sorted(ORDER).toList(), columns, block, season, hop);
    return unchanged(splice.draw(Seeds.stream(seed, "splice")), hop, window, seed);
  }

  private static Reshuffle unchanged(
      List<Observation> shuffled, Duration hop, Duration window, long seed) {
    int networks = (int) shuffled.stream().map(Observation::network).distinct().count();
    Instant start = shuffled.get(0).time();
    Instant end = shuffled.get(shuffled.size() - 1).time().plus(hop);
    return new Reshuffle(
        shuffled, new Truth(start, end, hop, window, networks, List.of(), true), seed);
  }

  /** Only the first so many hops. */
  public Reshuffle first(int hops) {
    Instant end = truth.start().plus(truth.hop().multipliedBy(Math.min(hops, truth.hops())));
    return new Reshuffle(
        readings.stream().filter(reading -> reading.time().isBefore(end)).toList(),
        new Truth(
            truth.start(),
            end,
            truth.hop(),
            truth.window(),
            truth.networks(),
            truth.planted(),
            true),
        seed);
  }

  /**
   * Adds {@code size} to a term's coefficient, about the term's mean, from a hop onward and in a
   * share of each network's sensors. The size is in the user's units.
   */
  public Reshuffle plant(
      String response, String term, double size, double share, Shape shape, int atHop) {
    Encoding plain =
        new Encoding(Double::sum, reading -> reading.numbers().getOrDefault(term, Double.NaN));
    return plant(response, term, size, share, shape, atHop, plain);
  }

  /**
   * How a model sees a reading.
   *
   * @param shifted what a response becomes when so much is added to it on the model's scale
   * @param term the shifted term's value, or NaN
   */
  public record Encoding(DoubleBinaryOperator shifted, ToDoubleFunction<Observation> term) {}

  /**
   * The same for a transformed response or a derived term. The size is on the model's scale. The
   * truth gives a shift of the level as events do: in the response's unit, at the region's median.
   */
  public Reshuffle plant(
      String response,
      String term,
      double size,
      double share,
      Shape shape,
      int atHop,
      Encoding encoding) {
    boolean level = term.equals(Scenario.INTERCEPT);
    require(share > 0 && share <= 1, "the share of sensors must be above 0 and at most 1");
    require(Double.isFinite(size) && size != 0, "the size of the shift must be a number, not 0");
    Instant onset = truth.start().plus(truth.hop().multipliedBy(atHop));
    require(
        atHop > 0 && onset.isBefore(truth.end()),
        "the shift must begin within the readings, which span " + truth.hops() + " hops");
    Map<String, Set<String>> covered = new HashMap<>();
    List<Planted> planted = new ArrayList<>(truth.planted());
    locations()
        .forEach(
            (network, sensors) -> {
              Set<String> region = region(sensors, share, shape);
              covered.put(network, region);
              double reported =
                  level ? levelShift(response, network, region, size, encoding) : size;
              planted.add(
                  Planted.shift(
                      network, term, onset, onset, reported, List.copyOf(region), sensors.size()));
            });
    double mean = level ? 0 : meanOf(term, encoding);
    List<Observation> changed = new ArrayList<>(readings.size());
    for (Observation reading : readings) {
      double value = level ? 1 : encoding.term().applyAsDouble(reading);
      if (Double.isNaN(value)
          || reading.time().isBefore(onset)
          || !covered.getOrDefault(reading.network(), Set.of()).contains(reading.sensor())) {
        changed.add(reading);
      } else {
        Map<String, Double> numbers = new HashMap<>(reading.numbers());
        numbers.computeIfPresent(
            response, (unused, y) -> encoding.shifted().applyAsDouble(y, size * (value - mean)));
        changed.add(copy(reading, reading.time(), numbers));
      }
    }
    return new Reshuffle(changed, truth.with(planted), seed);
  }

  @Override
  public Truth truth() {
    return truth;
  }

  @Override
  public void run(Consumer<Observation> sink) {
    readings.forEach(sink);
  }

  private Map<String, Map<String, Location>> locations() {
    Map<String, Map<String, Location>> networks = new TreeMap<>();
    for (Observation reading : readings) {
      networks
          .computeIfAbsent(reading.network(), unused -> new TreeMap<>())
          .put(reading.sensor(), reading.location());
    }
    return networks;
  }

  private Set<String> region(Map<String, Location> sensors, double share, Shape shape) {
    double[] xs = unit(sensors.values().stream().mapToDouble(Location::x).toArray());
    double[] ys = unit(sensors.values().stream().mapToDouble(Location::y).toArray());
    Area area = new Area(shape, share, xs, ys, Seeds.stream(seed, "region"));
    Set<String> region = new TreeSet<>();
    int at = 0;
    for (String sensor : sensors.keySet()) {
      if (area.contains(xs[at], ys[at])) {
        region.add(sensor);
      }
      at++;
    }
    return region;
  }

  private double levelShift(
      String response, String network, Set<String> region, double size, Encoding encoding) {
    double[] values =
        readings.stream()
            .filter(r -> r.network().equals(network) && region.contains(r.sensor()))
            .mapToDouble(r -> r.numbers().getOrDefault(response, Double.NaN))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (values.length == 0) {
      return size;
    }
    double median = values[values.length / 2];
    double shifted = encoding.shifted().applyAsDouble(median, size);
    require(Double.isFinite(shifted), "the shift is too large; its size is on the model's scale");
    // On the response's own scale the size stands as given, without rounding.
    return shifted == median + size ? size : shifted - median;
  }

  private double meanOf(String term, Encoding encoding) {
    return readings.stream()
        .mapToDouble(encoding.term())
        .filter(value -> !Double.isNaN(value))
        .average()
        .orElseThrow(() -> new ScenarioException("no reading has a number for \"" + term + "\""));
  }

  private static double[] unit(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double width = Math.max(range.getMax() - range.getMin(), Double.MIN_NORMAL);
    return Arrays.stream(values).map(value -> (value - range.getMin()) / width).toArray();
  }

  static Observation copy(Observation r, Instant time, Map<String, Double> numbers) {
    return new Observation(r.network(), r.sensor(), time, r.location(), numbers, r.labels());
  }
}
