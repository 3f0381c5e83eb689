package io.driftmap.simulator.scenario;

import java.util.function.DoubleBinaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/** The form of a planted region. */
public enum Shape {
  /** The sensors nearest to one of them. */
  DISC,
  /** The sensors furthest in one direction. */
  BAND,
  /** The sensors in a rectangle at one corner. */
  CORNER,
  /** One of the others, by the seed. */
  ANY;

  /** Draws a ranking of the unit square: a region is the points that rank lowest. */
  DoubleBinaryOperator draw(double[] xs, double[] ys, UniformRandomProvider random) {
    return switch (this) {
      case DISC -> {
        int centre = random.nextInt(xs.length);
        double cx = xs[centre];
        double cy = ys[centre];
        yield (x, y) -> (x - cx) * (x - cx) + (y - cy) * (y - cy);
      }
      case BAND -> {
        double angle = 2 * Math.PI * random.nextDouble();
        double cos = StrictMath.cos(angle);
        double sin = StrictMath.sin(angle);
        yield (x, y) -> x * cos + y * sin;
      }
      case CORNER -> {
        int cx = random.nextInt(2);
        int cy = random.nextInt(2);
        yield (x, y) -> Math.max(Math.abs(x - cx), Math.abs(y - cy));
      }
      case ANY -> values()[random.nextInt(values().length - 1)].draw(xs, ys, random);
    };
  }
}
