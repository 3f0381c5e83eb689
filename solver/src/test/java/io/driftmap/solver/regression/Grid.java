package io.driftmap.solver.regression;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.List;
import java.util.Random;

/** Readings of three normal terms, a, b and c, on a grid over the unit square. */
public final class Grid {
  /** Gives the response, and may change the terms. */
  public interface Law {
    double response(Place at, double[] terms, Random random);
  }

  private Grid() {}

  public static Readings of(int side, int times, long seed, Law law) {
    Random random = new Random(seed);
    Readings.Builder readings = Readings.builder(Geometry.PLANE, List.of("a", "b", "c"));
    for (int row = 0; row < side * side * times; row++) {
      int site = row % (side * side);
      Place at = new Place(site % side / (side - 1.0), Math.floorDiv(site, side) / (side - 1.0));
      double[] terms = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
      readings.add("s" + site, at, row / (side * side), law.response(at, terms, random), terms);
    }
    return readings.build();
  }
}
