package io.driftmap.app.monitor.baseline;

import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Every sensor that is remembered, as sensors join, move, fall silent and return. */
final class Sensors {
  /** A silent sensor is remembered for this many windows, or for as long as it had reported. */
  private static final int WINDOWS_KEPT = 10;

  /** A move of under this share of the way to the farthest neighbour is a wobble of position. */
  private static final double WOBBLE = 0.1;

  final TreeMap<String, Sensor> known = new TreeMap<>();

  final Cells cells;

  /** The sensors that have reported since this time make the graph. */
  long activeFromMs;

  private final NeighbourGraph places;
  private List<Sensor> active = List.of();
  private SensorGraph graph;

  Sensors(Geometry geometry) {
    places = NeighbourGraph.of(geometry, SensorGraph.NEIGHBOURS, List.of());
    cells = new Cells(geometry);
    graph = new SensorGraph(List.of(), List.of(), places, cells);
  }

  SensorGraph graph() {
    return graph;
  }

  Sensor get(int number) {
    return active.get(number);
  }

  /** A sensor's number in the graph, or -1 if at this time it was not at its present place. */
  int numberAt(String id, long timeMs) {
    int number = graph.numberOf(id);
    return number < 0 || timeMs < get(number).sinceMs ? -1 : number;
  }

  /** Takes note of the sensors in the window's rows from this time on. */
  void update(Window window, long fromMs, double stepMs) {
    Map<String, Integer> latest = new HashMap<>();
    for (int row = window.firstRowFrom(fromMs); row < window.size(); row++) {
      latest.put(window.sensor(row), row);
    }
    latest.forEach(
        (id, row) -> {
          Place place = places.geometry().canonical(new Place(window.x(row), window.y(row)));
          Sensor sensor = known.get(id);
          if (sensor == null || moved(sensor, place)) {
            Sensor fresh =
                new Sensor(id, place, sensor == null ? Long.MIN_VALUE : window.timeMs(row));
            fresh.trustedFromMs = sensor == null ? Long.MIN_VALUE : sensor.trustedFromMs;
            known.put(id, fresh);
            sensor = fresh;
          }
          sensor.lastSeenMs = window.timeMs(row);
        });
    activeFromMs = window.startMs();
    double leastKeptMs = (double) WINDOWS_KEPT * (window.endMs() - window.startMs());
    known
        .values()
        .removeIf(
            sensor -> {
              double keptMs = Math.max(leastKeptMs, Math.min(sensor.steps * stepMs, 3e10));
              return activeFromMs - sensor.lastSeenMs > (sensor.established() ? keptMs : 0);
            });
    renewGraph();
  }

  void renewGraph() {
    List<Sensor> now = known.values().stream().filter(s -> s.lastSeenMs >= activeFromMs).toList();
    if (now.equals(active)) {
      return;
    }
    active = now;
    List<Place> occupied = now.stream().map(sensor -> sensor.place).toList();
    Set<Place> kept = new HashSet<>(occupied);
    List.copyOf(places.places()).stream().filter(p -> !kept.contains(p)).forEach(places::remove);
    occupied.forEach(places::add);
    graph =
        new SensorGraph(now.stream().map(sensor -> sensor.id).toList(), occupied, places, cells);
  }

  /** How far a position may stray from one of these places without having moved. */
  static double wobble(NeighbourGraph places, Place place) {
    List<Place> around = places.nearest(place, SensorGraph.NEIGHBOURS);
    return around.size() > 1
        ? WOBBLE * places.geometry().distance(place, around.get(around.size() - 1))
        : Double.POSITIVE_INFINITY;
  }

  private boolean moved(Sensor sensor, Place place) {
    return !sensor.place.equals(place)
        && places.geometry().distance(sensor.place, place) > wobble(places, sensor.place);
  }
}
