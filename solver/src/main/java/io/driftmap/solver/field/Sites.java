package io.driftmap.solver.field;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The distinct places, numbered in k-d order: halving a range of sites halves a region. That one
 * order serves the cache, nested dissection, the score test's cells and the spatial folds.
 */
final class Sites {
  /** A later axis must be this much wider to be cut, so that rounding cannot turn a square. */
  private static final double CLEARLY_WIDER = 1 + 1e-6;

  final Geometry geometry;
  final List<Place> sorted;

  /** For each of the sorted places, its site. */
  final int[] siteOfSorted;

  private final Place[] places;
  private final double[][] points;
  private final Map<Place, Integer> index;

  Sites(Geometry geometry, List<Place> sorted) {
    this.geometry = geometry;
    this.sorted = sorted;
    int size = sorted.size();
    double[][] unordered = sorted.stream().map(geometry::cartesian).toArray(double[][]::new);
    long[] keys = new long[size];
    Arrays.setAll(keys, i -> i);
    bisect(keys, 0, size, unordered, ranks(unordered));
    places = new Place[size];
    points = new double[size][];
    siteOfSorted = new int[size];
    index = new HashMap<>(2 * size);
    for (int site = 0; site < size; site++) {
      int original = (int) keys[site];
      places[site] = sorted.get(original);
      points[site] = unordered[original];
      siteOfSorted[original] = site;
      index.put(places[site], site);
    }
  }

  int size() {
    return places.length;
  }

  Place place(int site) {
    return places[site];
  }

  double[] point(int site) {
    return points[site];
  }

  /** The site at a canonical place, or -1. */
  int indexOf(Place place) {
    return index.getOrDefault(place, -1);
  }

  int[] indicesOf(List<Place> some) {
    int[] indices = new int[some.size()];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = indexOf(some.get(i));
    }
    return indices;
  }

  double distance(int from, int to) {
    if (geometry == Geometry.SPHERE) {
      return geometry.distance(places[from], places[to]);
    }
    double dx = points[from][0] - points[to][0];
    double dy = points[from][1] - points[to][1];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** The bounds of the 2^level compact cells that the sites fall into; some may be empty. */
  static int[] cells(int sites, int level) {
    int[] bounds = new int[(1 << level) + 1];
    bounds[1 << level] = sites;
    for (int width = 1 << level; width > 1; width /= 2) {
      for (int cell = 0; cell < 1 << level; cell += width) {
        bounds[cell + width / 2] = (bounds[cell] + bounds[cell + width]) >>> 1;
      }
    }
    return bounds;
  }

  private static int[][] ranks(double[][] points) {
    int[][] ranks = new int[3][points.length];
    for (int axis = 0; axis < 3; axis++) {
      double[] values = new double[points.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = points[i][axis];
      }
      Arrays.sort(values);
      for (int i = 0; i < values.length; i++) {
        ranks[axis][i] = Arrays.binarySearch(values, points[i][axis]);
      }
    }
    return ranks;
  }

  /** Each key holds a place's number in its low half; the high half is scratch for sorting. */
  private static void bisect(long[] keys, int from, int to, double[][] points, int[][] ranks) {
    if (to - from < 2) {
      return;
    }
    int[] rank = ranks[widestAxis(keys, from, to, points)];
    for (int i = from; i < to; i++) {
      keys[i] = (long) rank[(int) keys[i]] << 32 | (int) keys[i];
    }
    Arrays.sort(keys, from, to);
    int middle = (from + to) >>> 1;
    bisect(keys, from, middle, points, ranks);
    bisect(keys, middle, to, points, ranks);
  }

  /** By variance, which a few remote sites sway less than they do the range. */
  private static int widestAxis(long[] keys, int from, int to, double[][] points) {
    int widest = 0;
    double widestSpread = 0;
    for (int axis = 0; axis < 3; axis++) {
      double origin = points[(int) keys[from]][axis];
      double sum = 0;
      double squares = 0;
      for (int i = from; i < to; i++) {
        double offset = points[(int) keys[i]][axis] - origin;
        sum += offset;
        squares += offset * offset;
      }
      double spread = squares - sum * sum / (to - from);
      if (spread > CLEARLY_WIDER * widestSpread) {
        widest = axis;
        widestSpread = spread;
      }
    }
    return widest;
  }
}
