package io.driftmap.app.monitor.response.scan;

import java.util.Arrays;
import java.util.BitSet;

/**
 * One pass over all {@link Regions}, for one channel and duration. For each size of region it finds
 * the largest deviance U² / I in each direction, and it samples the others for the calibration.
 */
final class Sweep {
  /** One in so many nests is sampled, by turns; single sensors always are. */
  private static final int SAMPLED = 4;

  /** By size: how many were sampled, and the sums of their deviances and of the roots of those. */
  final double[] counts;

  final double[] squares;
  final double[] roots;

  /** By size, for a fall and then a rise: the largest deviance, and its nest or -1. */
  final double[] largest;

  /** And its estimate U / I. */
  final double[] estimates;

  private final int[] where;
  private final Regions regions;

  /** Each sensor's score and its two informations, in the regions' order of place. */
  private float[] sums;

  private final double[] inner;
  private final double[] lesser;
  private final double[] caps;
  private final double minSize;

  /**
   * @param inner by size, the share of the information inside a region that counts
   * @param variances by size, of U over I. Deviances under 4 of them are passed over
   * @param caps by size, the most that a sampled deviance counts for
   * @param minSize a smaller estimate is passed over too
   * @param turn which nests are sampled; none if it is negative
   */
  Sweep(
      Regions regions,
      Scores scores,
      double[] inner,
      double[] variances,
      double[] caps,
      double minSize,
      long turn) {
    int sizes = regions.sizes.length;
    this.regions = regions;
    sums = new float[3 * regions.byPlace.length];
    for (int rank = 0; rank < regions.byPlace.length; rank++) {
      sums[3 * rank] = scores.score()[regions.byPlace[rank]];
      sums[3 * rank + 1] = scores.alone()[regions.byPlace[rank]];
      sums[3 * rank + 2] = scores.together()[regions.byPlace[rank]];
    }
    this.inner = inner;
    this.minSize = minSize;
    counts = new double[sizes];
    squares = new double[sizes];
    roots = new double[sizes];
    lesser = new double[sizes];
    this.caps = caps;
    largest = new double[2 * sizes];
    where = new int[2 * sizes];
    estimates = new double[2 * sizes];
    Arrays.setAll(lesser, size -> 4 * variances[size]);

    Arrays.setAll(largest, slot -> lesser[slot / 2]);
    Arrays.fill(where, -1);
    for (int index = 0; index < regions.nests.size(); index++) {
      pass(index, turn < 0 ? 0 : ((index + turn) % SAMPLED == 0 ? sizes : 1));
    }
    // A step has dozens of sweeps.
    sums = new float[0];
  }

  boolean isFound(int slot) {
    return where[slot] >= 0;
  }

  /** The sensors of the region that has one of the {@link #largest} deviances. */
  BitSet members(int slot) {
    BitSet members = new BitSet();
    Arrays.stream(regions.nests.get(where[slot]).ranks(), 0, regions.sizes[slot / 2])
        .forEach(rank -> members.set(regions.byPlace[rank]));
    return members;
  }

  private void pass(int index, int sampledSizes) {
    Regions.Nest nest = regions.nests.get(index);
    int[] ranks = nest.ranks();
    float[] borders = nest.borders();
    int[] sizes = regions.sizes;
    double score = 0;
    double alone = 0;
    double together = 0;
    for (int size = nest.firstSize(), taken = 0; size < borders.length; size++) {
      // Most sizes add a sensor or two, too few to repay what the compiler does to a counted loop.
      do {
        int at = 3 * ranks[taken];
        score += sums[at];
        alone += sums[at + 1];
        together += sums[at + 2];
      } while (++taken != sizes[size]);
      double information = inner[size] * together + borders[size] * (alone - together);
      if (score * score > lesser[size] * information && information > 0) {
        note(index, size, score, information);
      }
      if (size < sampledSizes && information > 0) {
        double square =
            score * score < caps[size] * information ? score * score / information : caps[size];
        counts[size]++;
        squares[size] += square;
        roots[size] += Math.sqrt(square);
      }
    }
  }

  private void note(int index, int size, double score, double information) {
    int slot = 2 * size + (score > 0 ? 1 : 0);
    if (score * score > largest[slot] * information && Math.abs(score) > minSize * information) {
      largest[slot] = score * score / information;
      where[slot] = index;
      estimates[slot] = score / information;
      lesser[size] = Math.min(largest[2 * size], largest[2 * size + 1]);
    }
  }
}
