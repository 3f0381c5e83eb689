package io.driftmap.app.monitor.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Those of the {@link Regions} that a {@link Scan} tests at every horizon, and learns from. */
final class ScannedRegions {
  /** Each region that is tested has this many times the sensors of the one before, or one more. */
  private static final double GROWTH = 1.03;

  /** One in this many of the nests is scanned at every horizon, and the rest at the best. */
  private static final int STRIDE = 3;

  /** The calibration learns from one in this many. Those between would add nothing. */
  private static final int LEARNED_STRIDE = 5;

  /** The sizes that are tested, ascending, and the class of each. */
  final int[] sizes;

  final int[] kinds;

  /** By class: how many regions are learned from. */
  final int[] learnedCounts = new int[Scan.CLASSES];

  final List<Nest> nests = new ArrayList<>();

  /**
   * What is done with one nest.
   *
   * @param tested how many of the sizes it reaches
   * @param learned indices of the sizes
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Nest(NestedRegions regions, int tested, int[] learned) {}

  ScannedRegions(List<NestedRegions> all, int leastSize, int sensors) {
    sizes =
        IntStream.iterate(
                leastSize,
                size -> size <= sensors / 2,
                size -> Math.max(size + 1, (int) (GROWTH * size)))
            .toArray();
    kinds = Arrays.stream(sizes).map(size -> Scan.classOf(size, sensors)).toArray();
    IntStream.iterate(0, number -> number < all.size(), number -> number + STRIDE)
        .forEach(number -> add(all.get(number), number));
  }

  private void add(NestedRegions regions, int number) {
    int tested = (int) Arrays.stream(sizes).filter(size -> size <= regions.sensors.length).count();
    int[] learned =
        IntStream.range(0, tested)
            .filter(at -> (number + sizes[at]) % LEARNED_STRIDE == 0)
            .toArray();
    for (int at : learned) {
      learnedCounts[kinds[at]]++;
    }
    if (tested > 0) {
      nests.add(new Nest(regions, tested, learned));
    }
  }
}
