package io.driftmap.app.monitor.response.network;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The order of a k-d tree, in which places that are near each other come close together. */
public final class PlaceOrder {
  private final double[][] points;

  private PlaceOrder(double[][] points) {
    this.points = points;
  }

  /** The places' indices in that order. */
  public static int[] of(Geometry geometry, List<Place> places) {
    int[] order = IntStream.range(0, places.size()).toArray();
    new PlaceOrder(places.stream().map(geometry::cartesian).toArray(double[][]::new))
        .sortByPlace(order, 0, order.length);
    return order;
  }

  /** Sorts a range of sensors so that halving it halves their region across its widest axis. */
  private void sortByPlace(int[] order, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int widest = 0;
    for (int axis = 1; axis < points[0].length; axis++) {
      widest = width(order, from, to, axis) > width(order, from, to, widest) ? axis : widest;
    }
    int axis = widest;
    sort(order, from, to, at -> points[at][axis]);
    sortByPlace(order, from, (from + to) / 2);
    sortByPlace(order, (from + to) / 2, to);
  }

  private double width(int[] order, int from, int to, int axis) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int at = from; at < to; at++) {
      range.accept(points[order[at]][axis]);
    }
    return range.getMax() - range.getMin();
  }

  /** Stable. Values count from the first, so that a far origin costs no precision. */
  public static void sort(int[] order, int from, int to, IntToDoubleFunction value) {
    int[] before = Arrays.copyOfRange(order, from, to);
    double origin = value.applyAsDouble(before[0]);
    long[] keys = new long[before.length];
    Arrays.setAll(keys, at -> key(value.applyAsDouble(before[at]) - origin, at));
    Arrays.sort(keys);
    for (int at = 0; at < keys.length; at++) {
      order[from + at] = before[(int) keys[at]];
    }
  }

  /** Sorts as the value does in single precision, and then by the index, which is its low half. */
  public static long key(double value, int index) {
    int bits = Float.floatToIntBits((float) value);
    return (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << Integer.SIZE | index;
  }
}
