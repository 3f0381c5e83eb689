package io.driftmap.simulator.scenario;

import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** A part of the unit square, drawn to hold a given share of a network's sensors. */
final class Area {
  private final DoubleBinaryOperator rank;
  private final double[] ranks;
  private final double share;

  Area(Shape shape, double share, double[] xs, double[] ys, UniformRandomProvider random) {
    this.rank = shape.draw(xs, ys, random);
    this.share = share;
    this.ranks =
        IntStream.range(0, xs.length)
            .mapToDouble(s -> rank.applyAsDouble(xs[s], ys[s]))
            .sorted()
            .toArray();
  }

  boolean contains(double x, double y) {
    return contains(x, y, 1);
  }

  /** Whether the point is inside once the area has grown to this fraction of its sensors. */
  boolean contains(double x, double y, double grown) {
    int count = (int) Math.max(1, Math.round(share * grown * ranks.length));
    return count == ranks.length || rank.applyAsDouble(x, y) <= ranks[count - 1];
  }
}
