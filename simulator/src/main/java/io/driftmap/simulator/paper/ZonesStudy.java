package io.driftmap.simulator.paper;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.quantile.OrderStatistics;
import io.driftmap.solver.zones.Zones;
import io.driftmap.solver.zones.ZonesFit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** The SHADE paper's setting 1: a 10 × 10 grid with three contiguous groups. */
public final class ZonesStudy {
  /** The terms whose coefficient differs between the groups. */
  public static final List<String> LOCAL = List.of("x1", "x2");

  private static final int SIDE = 10;

  /**
   * How well the zones were found.
   *
   * @param rand the mean adjusted Rand index
   * @param three the share of runs that found exactly three zones
   * @param seconds the median time of a whole path
   */
  public record Result(double rand, double three, double seconds) {}

  private ZonesStudy() {}

  public static Result run(
      Zones method, int readingsPerSite, int replicates, long seed, Runnable step) {
    double rand = 0;
    double three = 0;
    double[] seconds = new double[replicates];
    for (int r = 0; r < replicates; r++) {
      Readings readings =
          draw(readingsPerSite, Replicates.seed(seed, "zones " + readingsPerSite, r));
      long start = System.nanoTime();
      ZonesFit fit = method.fit(readings, LOCAL);
      seconds[r] = (System.nanoTime() - start) / 1e9;
      rand += adjustedRand(fit.membership());
      three += fit.zones().size() == 3 ? 1 : 0;
      step.run();
    }
    return new Result(rand / replicates, three / replicates, OrderStatistics.median(seconds));
  }

  /** Sensors are named by their number, row by row. */
  public static Readings draw(int readingsPerSite, long seed) {
    Random random = Replicates.random(seed);
    double[] common = random.doubles(5, 1, 2).toArray();
    Readings.Builder readings =
        Readings.builder(Geometry.PLANE, List.of("x1", "x2", "z2", "z3", "z4", "z5"));
    for (int row = 0; row < SIDE * SIDE * readingsPerSite; row++) {
      int site = row / readingsPerSite;
      long successes = random.doubles(SIDE * SIDE).filter(u -> u < 0.7).count();
      double[] x = {random.nextGaussian(), ((double) successes - 70) / Math.sqrt(21), 0, 0, 0, 0};
      double y = common[0] + (1 + 0.5 * group(site)) * (x[0] + x[1]) + 0.5 * random.nextGaussian();
      double shared = Math.sqrt(0.3) * random.nextGaussian();
      for (int j = 2; j < x.length; j++) {
        x[j] = shared + Math.sqrt(0.7) * random.nextGaussian();
        y += common[j - 1] * x[j];
      }
      readings.add(
          Integer.toString(site), new Place(site % SIDE, Math.floorDiv(site, SIDE)), 0, y, x);
    }
    return readings.build();
  }

  /** Three bands, of 34, 33 and 33 sites. */
  public static int group(int site) {
    return 3 * site / (SIDE * SIDE);
  }

  /** Hubert and Arabie's index against the true groups, by counting pairs. */
  public static double adjustedRand(Map<String, Integer> membership) {
    int[] zone =
        IntStream.range(0, SIDE * SIDE)
            .map(site -> membership.getOrDefault(Integer.toString(site), -1))
            .toArray();
    double both = 0;
    double found = 0;
    double truly = 0;
    for (int i = 0; i < zone.length; i++) {
      for (int j = 0; j < i; j++) {
        found += zone[i] == zone[j] ? 1 : 0;
        truly += group(i) == group(j) ? 1 : 0;
        both += zone[i] == zone[j] && group(i) == group(j) ? 1 : 0;
      }
    }
    double chance = found * truly / (zone.length * (zone.length - 1) / 2.0);
    return (both - chance) / ((found + truly) / 2 - chance);
  }
}
