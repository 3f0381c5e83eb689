package io.driftmap.app.monitor.panel;

import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.graph.Geometry;
import java.util.Random;

/** Rosters for tests in other packages. */
public final class Rosters {
  private Rosters() {}

  /** Sensors on a small lattice, so that some share a place. */
  public static Roster scattered(int size, Random random) {
    Window.Builder window = Window.builder(0, 1, false, 0);
    for (int sensor = 0; sensor < size; sensor++) {
      window.add("s" + sensor, 0, random.nextInt(6), random.nextInt(6), 0, new double[0], null);
    }
    Stations stations = new Stations(Geometry.PLANE);
    stations.update(window.build(), 0);
    return stations.roster();
  }
}
