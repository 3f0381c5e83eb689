package io.driftmap.simulator.scenario;

import io.driftmap.schemas.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;

/** Loses, delays and repeats readings on their way to the monitor. */
final class Transport {
  private final Scenario.Delivery delivery;
  private final UniformRandomProvider random;
  private final Consumer<Observation> sink;
  private final TreeMap<Integer, List<Observation>> held = new TreeMap<>();
  private int hop;

  Transport(Scenario.Delivery delivery, long seed, Consumer<Observation> sink) {
    this.delivery = delivery;
    this.random = Seeds.stream(seed, "delivery");
    this.sink = sink;
  }

  void send(Observation reading) {
    if (random.nextDouble() < delivery.missing()) {
      return;
    }
    if (random.nextDouble() < delivery.late()) {
      hold(reading);
    } else {
      sink.accept(reading);
    }
    if (random.nextDouble() < delivery.duplicate()) {
      hold(reading);
    }
  }

  void endHop() {
    List<Observation> due = held.remove(hop++);
    if (due != null) {
      due.forEach(sink);
    }
  }

  void flush() {
    while (!held.isEmpty()) {
      endHop();
    }
  }

  private void hold(Observation reading) {
    int due = hop + 1 + random.nextInt(delivery.lateBy());
    held.computeIfAbsent(due, unused -> new ArrayList<>()).add(reading);
  }
}
