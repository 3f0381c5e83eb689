package io.driftmap.simulator.scenario;

import io.driftmap.schemas.Observation;
import io.driftmap.simulator.score.Truth;
import java.util.function.Consumer;

/** Readings with known changes in them. Each run of one simulation gives the same readings. */
public interface Simulation {

  /** The scenario, played from this seed. */
  static Simulation of(Scenario scenario, long seed) {
    return new Simulation() {
      @Override
      public Truth truth() {
        return new SimulatedNetwork(scenario, seed).truth();
      }

      @Override
      public void run(Consumer<Observation> sink) {
        SimulatedNetwork network = new SimulatedNetwork(scenario, seed);
        Transport transport = new Transport(scenario.delivery(), seed, sink);
        for (int hop = 0; hop < scenario.hops(); hop++) {
          network.read(hop, transport::send);
          transport.endHop();
        }
        transport.flush();
      }
    };
  }

  /** What was planted. */
  Truth truth();

  /** Gives every reading to the sink, in the order of delivery. */
  void run(Consumer<Observation> sink);
}
