package io.driftmap.app.monitor.response.network;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * The sensors that report, numbered, and which of them are neighbours. A cell that stands in for
 * moving sensors counts as one. Immutable, but for who is in its {@link #cells}.
 */
public final class SensorGraph {
  static final int NEIGHBOURS = 8;

  /** An edge of the usual length binds 1 + this times less than one of none. */
  private static final double NEARNESS = 4;

  private final Geometry geometry;
  private final Cells cells;
  private final List<String> ids;
  private final List<Place> places;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final int maxDegree;
  private final int[] ends;
  private final int[][] edgesAt;
  private final int[][] neighbours;
  private final double[] weights;

  /** The k-NN graph must hold exactly these places. */
  SensorGraph(List<String> ids, List<Place> places, NeighbourGraph graph, Cells cells) {
    this.cells = cells;
    this.geometry = graph.geometry();
    this.ids = ids;
    this.places = places;
    Map<Place, List<Integer>> sites = new HashMap<>();
    for (int at = 0; at < size(); at++) {
      numbers.put(ids.get(at), at);
      sites.computeIfAbsent(places.get(at), unused -> new ArrayList<>()).add(at);
    }
    long[] pairs = pairs(sites, graph);
    ends = new int[2 * pairs.length];
    int[] degrees = new int[size()];
    for (int edge = 0; edge < pairs.length; edge++) {
      ends[2 * edge] = (int) (pairs[edge] >>> 32);
      ends[2 * edge + 1] = (int) pairs[edge];
      degrees[from(edge)]++;
      degrees[to(edge)]++;
    }
    maxDegree = Arrays.stream(degrees).max().orElse(0);
    edgesAt = new int[size()][];
    neighbours = new int[size()][];
    Arrays.setAll(edgesAt, at -> new int[degrees[at]]);
    Arrays.setAll(neighbours, at -> new int[degrees[at]]);
    for (int end = 0; end < ends.length; end++) {
      int slot = --degrees[ends[end]];
      edgesAt[ends[end]][slot] = end / 2;
      neighbours[ends[end]][slot] = ends[end ^ 1];
    }
    weights = weigh();
  }

  /** The graph of sensors with these ids and places. */
  public static SensorGraph of(Geometry geometry, List<String> ids, List<Place> places) {
    return new SensorGraph(
        ids, places, NeighbourGraph.of(geometry, NEIGHBOURS, places), new Cells(geometry));
  }

  public Geometry geometry() {
    return geometry;
  }

  public Cells cells() {
    return cells;
  }

  public int size() {
    return ids.size();
  }

  public String id(int sensor) {
    return ids.get(sensor);
  }

  public Place place(int sensor) {
    return places.get(sensor);
  }

  /** The number of the sensor with this id, or -1. */
  public int numberOf(String id) {
    return numbers.getOrDefault(id, -1);
  }

  /** These sensors and their neighbours. */
  public BitSet around(BitSet sensors) {
    BitSet around = (BitSet) sensors.clone();
    sensors.stream().flatMap(at -> Arrays.stream(neighbours[at])).forEach(around::set);
    return around;
  }

  /** The most neighbours that any sensor has. */
  public int maxDegree() {
    return maxDegree;
  }

  /** For each sensor, its number in an earlier graph, or -1 if it was not there or is forgotten. */
  public int[] numbersIn(SensorGraph earlier, Set<String> forgotten) {
    return ids.stream()
        .mapToInt(id -> forgotten.contains(id) ? -1 : earlier.numberOf(id))
        .toArray();
  }

  public int edges() {
    return ends.length / 2;
  }

  /** The lesser end of an edge. */
  public int from(int edge) {
    return ends[2 * edge];
  }

  public int to(int edge) {
    return ends[2 * edge + 1];
  }

  /** How closely an edge binds its ends, from 0 to 1. */
  public double weight(int edge) {
    return weights[edge];
  }

  /** The edges that meet at a sensor. The array is shared; do not change it. */
  public int[] edgesAt(int sensor) {
    return edgesAt[sensor];
  }

  /** The other ends of {@link #edgesAt}, in its order. The array is shared; do not change it. */
  public int[] neighbours(int sensor) {
    return neighbours[sensor];
  }

  /** 1 / (1 + k d² / (r r')), for a length d, and the mean lengths r and r' at the two ends. */
  private double[] weigh() {
    double[] lengths = new double[edges()];
    Arrays.setAll(lengths, edge -> geometry.distance(place(from(edge)), place(to(edge))));
    double[] usual = new double[size()];
    Arrays.setAll(
        usual, at -> Arrays.stream(edgesAt[at]).mapToDouble(e -> lengths[e]).average().orElse(0));
    double[] found = new double[lengths.length];
    for (int edge = 0; edge < found.length; edge++) {
      double length = lengths[edge];
      double ratio = length > 0 ? length / usual[from(edge)] * length / usual[to(edge)] : 0;
      found[edge] = 1 / (1 + NEARNESS * ratio);
    }
    return found;
  }

  /** Joins each sensor to the next few at its own site, and then to those at the nearest sites. */
  private static long[] pairs(Map<Place, List<Integer>> sites, NeighbourGraph graph) {
    LongStream.Builder pairs = LongStream.builder();
    sites.forEach(
        (place, here) -> {
          List<Place> around = graph.neighbours(place);
          int fellows = Math.min(here.size() - 1, NEIGHBOURS / 2);
          for (int at = 0; at < here.size(); at++) {
            for (int next = 1; next <= fellows; next++) {
              pairs.add(pair(here.get(at), here.get((at + next) % here.size())));
            }
            for (Place other : around.subList(0, Math.min(around.size(), NEIGHBOURS - fellows))) {
              List<Integer> there = sites.getOrDefault(other, here);
              pairs.add(pair(here.get(at), there.get(at % there.size())));
            }
          }
        });
    return pairs.build().sorted().distinct().toArray();
  }

  private static long pair(int one, int other) {
    return ((long) Math.min(one, other) << 32) | Math.max(one, other);
  }
}
