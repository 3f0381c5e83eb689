package io.driftmap.benchmarks.stream;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import io.driftmap.simulator.scenario.Scenario;
import io.driftmap.simulator.scenario.Scenarios;
import io.driftmap.simulator.scenario.Simulation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Simulated networks with hourly readings, kept as plain numbers. In every fourth, a slope shifts
 * in a quarter of the sensors, two thirds of the way through.
 */
final class Load {
  /** A window of 24 readings, and a refit every 6. A long run's times pass the wall clock's. */
  static final String MONITOR =
      """
      model: {response: rh, candidates: [temp, wind]}
      window: {length: 24h, hop: 6h, grace: 1h}
      limits: {ahead: any}
      """;

  static final int STEPS_A_HOP = 6;

  private static final List<String> VALUES = List.of("rh", "temp", "wind");

  final int networks;
  final int sensors;
  final int steps;
  private final List<Network> simulated;

  Load(int networks, int sensors, int steps) {
    this.networks = networks;
    this.sensors = sensors;
    this.steps = steps;
    simulated = IntStream.range(0, networks).parallel().mapToObj(Network::new).toList();
  }

  /** The steps that close this many hops: theirs, the grace, and the one that moves the clock. */
  static int stepsToClose(int hops) {
    return STEPS_A_HOP * hops + 2;
  }

  static Instant time(int step) {
    return Scenario.START.plus(Duration.ofHours(step));
  }

  long records() {
    return (long) networks * sensors * steps;
  }

  /** Some steps' readings, with the networks' records interleaved one by one. */
  void play(int from, int to, Consumer<Observation> sink) {
    for (int step = from; step < to; step++) {
      for (int sensor = 0; sensor < sensors; sensor++) {
        for (Network network : simulated) {
          sink.accept(network.reading(step, sensor));
        }
      }
    }
  }

  private final class Network {
    final String name;
    final List<String> ids = new ArrayList<>();
    final List<Location> locations = new ArrayList<>();
    final double[] values = new double[steps * sensors * VALUES.size()];
    int filled;

    Network(int number) {
      name = "network-" + number;
      String change = "{kind: shift, term: temp, at: " + 2 * steps / 3 + ", size: 1, share: 0.25}";
      String yaml =
          "{sensors: %s, hops: %s, window: 24, changes: [%s]}"
              .formatted(sensors, steps, number % 4 == 0 ? change : "");
      Simulation.of(Scenarios.parse(yaml, name), number).run(this::keep);
    }

    void keep(Observation reading) {
      if (ids.size() < sensors) {
        ids.add(reading.sensor());
        locations.add(reading.location());
      }
      VALUES.forEach(
          value -> values[filled++] = Objects.requireNonNull(reading.numbers().get(value)));
    }

    Observation reading(int step, int sensor) {
      Map<String, Double> numbers = new HashMap<>();
      for (int i = 0; i < VALUES.size(); i++) {
        numbers.put(VALUES.get(i), values[(step * sensors + sensor) * VALUES.size() + i]);
      }
      return new Observation(
          name, ids.get(sensor), time(step), locations.get(sensor), numbers, Map.of());
    }
  }
}
