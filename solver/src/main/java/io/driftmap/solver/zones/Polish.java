package io.driftmap.solver.zones;

import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What follows the path: equal zones are merged, and sites on a border may cross it. */
final class Polish {
  private static final int ROUNDS = 10;

  /** What a site pays, in log likelihood, for having all its neighbours in other zones. */
  private static final double COHESION = 6;

  private final Moments data;
  private final int[][] neighbours;
  private final double minGap;

  Polish(Moments data, int[][] neighbours, double minGap) {
    this.data = data;
    this.neighbours = neighbours;
    this.minGap = minGap;
  }

  Partition of(Partition start, boolean moveBorders) {
    Partition current = merged(start);
    for (int round = 0; moveBorders && round < ROUNDS; round++) {
      Partition next = merged(moved(current));
      if (Arrays.equals(next.zone, current.zone)) {
        break;
      }
      current = next;
    }
    return current;
  }

  /** Merges the cheapest two zones, while that lowers the BIC or they lie within the least gap. */
  private Partition merged(Partition start) {
    double[][][] sums =
        IntStream.range(0, start.count)
            .mapToObj(k -> withoutGlobal(start, k))
            .toArray(double[][][]::new);
    double[] own = Arrays.stream(sums).mapToDouble(this::loss).toArray();
    double[][] cost = new double[start.count][];
    for (int a = 0; a < cost.length; a++) {
      cost[a] = new double[a];
      for (int b = 0; b < a; b++) {
        cost[a][b] = loss(sum(sums[a], sums[b])) - own[a] - own[b];
      }
    }
    int[] zone = start.zone.clone();
    int[] sizes = new int[start.count];
    IntStream.of(zone).forEach(k -> sizes[k]++);
    while (true) {
      int[] pair = cheapest(cost, sizes, Vectors.sum(own));
      if (pair.length == 0) {
        return new Partition(data, zone);
      }
      int a = pair[0];
      int b = pair[1];
      sums[a] = sum(sums[a], sums[b]);
      own[a] = loss(sums[a]);
      own[b] = 0;
      sizes[a] += sizes[b];
      sizes[b] = 0;
      Arrays.setAll(zone, site -> zone[site] == b ? a : zone[site]);
      for (int k = 0; k < cost.length; k++) {
        if (k != a && sizes[k] > 0) {
          cost[Math.max(a, k)][Math.min(a, k)] = loss(sum(sums[a], sums[k])) - own[a] - own[k];
        }
      }
    }
  }

  private int[] cheapest(double[][] cost, int[] sizes, double loss) {
    double affordable = Math.max(loss, 1e-12) * StrictMath.expm1(Partition.price(data));
    double slight = minGap * minGap * loss / data.sites;
    int[] best = {};
    double least = Double.POSITIVE_INFINITY;
    for (int a = 0; a < cost.length; a++) {
      for (int b = 0; sizes[a] > 0 && b < a; b++) {
        double added = cost[a][b];
        if (sizes[b] > 0
            && added < least
            && added < Math.max(affordable, slight * sizes[a] * sizes[b] / (sizes[a] + sizes[b]))) {
          least = added;
          best = new int[] {a, b};
        }
      }
    }
    return best;
  }

  /** One sweep of Besag's iterated conditional modes. */
  private Partition moved(Partition start) {
    int[] zone = start.zone.clone();
    for (int site = 0; site < zone.length; site++) {
      int best = zone[site];
      double least = energy(start, zone, site, best);
      for (int other : neighbours[site]) {
        double energy = zone[other] == best ? least : energy(start, zone, site, zone[other]);
        if (energy < least) {
          least = energy;
          best = zone[other];
        }
      }
      zone[site] = best;
    }
    return new Partition(data, zone);
  }

  private double energy(Partition fit, int[] zone, int site, int candidate) {
    double apart =
        (double) IntStream.of(neighbours[site]).filter(other -> zone[other] != candidate).count();
    return data.counts[site]
            * Moments.loss(data.products[site], fit.coefficients[candidate])
            / (2 * fit.variance)
        + COHESION * apart / neighbours[site].length;
  }

  /** A zone's products of its local terms and of what the global ones leave of the response. */
  private double[][] withoutGlobal(Partition fit, int zone) {
    double[] rest = fit.coefficients[zone].clone();
    Arrays.fill(rest, 0, data.local, 0);
    double[][] sums = new double[data.local + 1][data.local + 1];
    for (int j = 0; j < data.local; j++) {
      System.arraycopy(fit.products[zone][j], 0, sums[j], 0, data.local);
      sums[j][data.local] = Vectors.dot(fit.products[zone][j], rest);
      sums[data.local][j] = sums[j][data.local];
    }
    sums[data.local][data.local] = Moments.loss(fit.products[zone], rest);
    return sums;
  }

  private double loss(double[][] sums) {
    return Partition.eliminate(sums, data.local, Partition.RIDGE)[data.local][data.local];
  }

  private static double[][] sum(double[][] a, double[][] b) {
    double[][] sum = new double[a.length][];
    for (int j = 0; j < sum.length; j++) {
      sum[j] = a[j].clone();
      Vectors.addScaled(sum[j], 1, b[j]);
    }
    return sum;
  }
}
