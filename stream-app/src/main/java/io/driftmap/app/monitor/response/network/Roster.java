package io.driftmap.app.monitor.response.network;

import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Every sensor that is remembered, as sensors join, move, fall silent and return. */
public final class Roster {
  /** A sensor's readings are evidence once it has been learned from this many steps. */
  public static final int STEPS_TO_ESTABLISH = 8;

  /** A silent sensor is remembered for this many windows, or for as long as it had reported. */
  private static final int WINDOWS_KEPT = 10;

  private static final double MAX_KEPT_MS = 3e10;

  /** A move of under this share of the way to the farthest neighbour is a wobble of position. */
  private static final double WOBBLE = 0.1;

  /** So many sensors outgrow the cache, and are numbered by place, to be near their neighbours. */
  public static final int BY_PLACE_FROM = 1024;

  final TreeMap<String, Station> known = new TreeMap<>();
  final Cells cells;
  final Cadence cadence;

  /** The sensors that have reported since this time make the graph. */
  long activeFromMs;

  /** Readings before this time have been cut into steps. */
  long readUntilMs = Long.MIN_VALUE;

  private final NeighbourGraph places;

  /** The graph's sensors, in its order and in that of their ids. */
  private List<Station> active = List.of();

  private List<Station> byId = List.of();
  private SensorGraph graph;

  /** A sensor, for as long as it stays at one place. */
  static final class Station {
    final String id;
    final Place place;

    /** Its readings before this time were taken elsewhere. */
    final long sinceMs;

    long lastSeenMs;
    long steps;

    Station(String id, Place place, long sinceMs) {
      this.id = id;
      this.place = place;
      this.sinceMs = sinceMs;
    }
  }

  /**
   * What is new in a window.
   *
   * @param forgotten the sensors that have moved or are long gone, whose past no longer holds
   */
  public record Update(SensorGraph graph, Set<String> forgotten, List<Step> steps) {}

  public Roster(Geometry geometry, Cadence cadence) {
    this.cadence = cadence;
    places = NeighbourGraph.of(geometry, SensorGraph.NEIGHBOURS, List.of());
    cells = new Cells(geometry);
    graph = new SensorGraph(List.of(), List.of(), places, cells);
  }

  public Cadence cadence() {
    return cadence;
  }

  public SensorGraph graph() {
    return graph;
  }

  /** Whether any sensor has reported often enough for its readings to be evidence. */
  public boolean hasRegulars() {
    return known.values().stream().anyMatch(station -> station.steps >= STEPS_TO_ESTABLISH);
  }

  /** Whether this sensor has. */
  public boolean isRegular(String id) {
    Station station = known.get(id);
    return station != null && station.steps >= STEPS_TO_ESTABLISH;
  }

  /**
   * Cuts a window's new whole intervals into steps.
   *
   * @param terms how many of the window's columns are the model's
   */
  public Update advance(Window window, int terms) {
    long fromMs = Math.max(readUntilMs, cadence.floorMs(window.startMs()));
    long untilMs = cadence.floorMs(window.endMs());
    List<Step> steps = new ArrayList<>();
    if (untilMs <= fromMs) {
      return new Update(graph, Set.of(), steps);
    }
    readUntilMs = untilMs;
    Window assigned = cells.assign(window, fromMs, cadence.stepMs());
    Set<String> forgotten = enrol(assigned, fromMs);
    int last = assigned.firstRowFrom(untilMs);
    for (int first = assigned.firstRowFrom(fromMs); first < last; ) {
      long number = cadence.stepAt(assigned.timeMs(first));
      int end = assigned.firstRowFrom(cadence.startMsOf(number + 1));
      steps.add(step(number, assigned, first, end, terms + 1));
      first = end;
    }
    return new Update(graph, forgotten, steps);
  }

  private Step step(long number, Window window, int first, int end, int variables) {
    double[][] means = Step.absent(variables, graph.size());
    double[][] lasts = Step.absent(variables, graph.size());
    int[] readings = new int[graph.size()];
    for (int row = first; row < end; row++) {
      int at = graph.numberOf(window.sensor(row));
      if (at >= 0 && window.timeMs(row) >= active.get(at).sinceMs) {
        int count = ++readings[at];
        active.get(at).steps += count == 1 ? 1 : 0;
        for (int variable = 0; variable < variables; variable++) {
          double value = variable == 0 ? window.response(row) : window.number(row, variable - 1);
          double mean = means[variable][at];
          means[variable][at] = count == 1 ? value : mean + (value / count - mean / count);
          lasts[variable][at] = value;
        }
      }
    }
    return new Step(number, window.timeMs((first + end) / 2), means, lasts);
  }

  private Set<String> enrol(Window window, long fromMs) {
    Map<String, Integer> latest = new HashMap<>();
    for (int row = window.firstRowFrom(fromMs); row < window.size(); row++) {
      latest.put(window.sensor(row), row);
    }
    Set<String> forgotten = new TreeSet<>();
    latest.forEach(
        (id, row) -> {
          Place place = places.geometry().canonical(new Place(window.x(row), window.y(row)));
          Station station =
              known.computeIfAbsent(id, key -> new Station(id, place, Long.MIN_VALUE));
          if (moved(station, place)) {
            station = new Station(id, place, window.timeMs(row));
            known.put(id, station);
            forgotten.add(id);
          }
          station.lastSeenMs = window.timeMs(row);
        });
    activeFromMs = window.startMs();
    double windowsMs = (double) WINDOWS_KEPT * (window.endMs() - window.startMs());
    for (Station station : List.copyOf(known.values())) {
      double keptMs = Math.max(windowsMs, Math.min(station.steps * cadence.stepMs(), MAX_KEPT_MS));
      if (activeFromMs - station.lastSeenMs > (station.steps < STEPS_TO_ESTABLISH ? 0 : keptMs)) {
        known.remove(station.id);
        forgotten.add(station.id);
      }
    }
    renewGraph();
    return forgotten;
  }

  private void renewGraph() {
    List<Station> now = present();
    if (!now.equals(byId)) {
      number(now, true);
    }
  }

  /** Makes the graph afresh. Earlier releases numbered the sensors of any network by id. */
  public SensorGraph renumber(boolean byPlace) {
    number(present(), byPlace);
    return graph;
  }

  private List<Station> present() {
    return known.values().stream().filter(s -> s.lastSeenMs >= activeFromMs).toList();
  }

  private void number(List<Station> now, boolean byPlace) {
    byId = now;
    active =
        !byPlace || now.size() < BY_PLACE_FROM
            ? now
            : Arrays.stream(
                    PlaceOrder.of(places.geometry(), now.stream().map(one -> one.place).toList()))
                .mapToObj(now::get)
                .toList();
    List<Place> occupied = active.stream().map(station -> station.place).toList();
    Set<Place> kept = new HashSet<>(occupied);
    List.copyOf(places.places()).stream().filter(p -> !kept.contains(p)).forEach(places::remove);
    occupied.forEach(places::add);
    graph = new SensorGraph(active.stream().map(one -> one.id).toList(), occupied, places, cells);
  }

  /** How far a position may stray from one of these places without having moved. */
  static double wobble(NeighbourGraph places, Place place) {
    List<Place> around = places.nearest(place, SensorGraph.NEIGHBOURS);
    return around.size() > 1
        ? WOBBLE * places.geometry().distance(place, around.get(around.size() - 1))
        : Double.POSITIVE_INFINITY;
  }

  private boolean moved(Station station, Place place) {
    return !station.place.equals(place)
        && places.geometry().distance(station.place, place) > wobble(places, station.place);
  }
}
