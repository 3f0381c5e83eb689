package io.driftmap.app.monitor.panel;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The stations that report, numbered in the order of their ids, and which are neighbours. */
public final class Roster {
  static final int NEIGHBOURS = 6;

  private final Geometry geometry;
  private final List<Station> stations;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final int[] ends;
  private final int[][] edgesAt;

  /** The graph must hold exactly the stations' places. */
  Roster(List<Station> stations, NeighbourGraph graph) {
    this.geometry = graph.geometry();
    this.stations = stations;
    Map<Place, List<Integer>> sites = new HashMap<>();
    for (int at = 0; at < stations.size(); at++) {
      numbers.put(stations.get(at).id, at);
      sites.computeIfAbsent(stations.get(at).place, unused -> new ArrayList<>()).add(at);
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
    edgesAt = new int[size()][];
    Arrays.setAll(edgesAt, station -> new int[degrees[station]]);
    for (int end = 0; end < ends.length; end++) {
      edgesAt[ends[end]][--degrees[ends[end]]] = end / 2;
    }
  }

  public Geometry geometry() {
    return geometry;
  }

  public int size() {
    return stations.size();
  }

  public String id(int station) {
    return stations.get(station).id;
  }

  public Place place(int station) {
    return stations.get(station).place;
  }

  /** The number of the station with this id, or -1. */
  public int numberOf(String id) {
    return numbers.getOrDefault(id, -1);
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

  /** The edges that meet at a station. The array is shared; do not change it. */
  public int[] edgesAt(int station) {
    return edgesAt[station];
  }

  /** The end of an edge that is not this station. */
  public int across(int edge, int station) {
    return from(edge) + to(edge) - station;
  }

  Station station(int number) {
    return stations.get(number);
  }

  boolean lists(List<Station> others) {
    return stations.equals(others);
  }

  /** Joins each station to the next few at its own site, and then to those at the nearest sites. */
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
