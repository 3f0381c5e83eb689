package io.driftmap.app.monitor.response.network;

import io.driftmap.app.config.Windowing;
import io.driftmap.app.monitor.state.CellsState;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.List;
import java.util.TreeMap;

/**
 * What a {@link Roster} remembers.
 *
 * @param intervalMs a whole number of hops, which is cut into {@code stepsInInterval}
 * @param readUntilMs readings before this time have been cut into steps
 * @param activeFromMs the sensors seen since this time make the graph
 */
public record RosterState(
    Geometry geometry,
    long intervalMs,
    int stepsInInterval,
    long readUntilMs,
    long activeFromMs,
    List<Station> stations,
    CellsState cells) {

  /** A sensor, which has been at this place since {@code sinceMs}. */
  public record Station(String id, double x, double y, long sinceMs, long lastSeenMs, long steps) {}

  public static RosterState of(Roster roster) {
    Cells cells = roster.cells;
    return new RosterState(
        roster.graph().geometry(),
        roster.cadence.intervalMs(),
        roster.cadence.steps(),
        roster.readUntilMs,
        roster.activeFromMs,
        roster.known.values().stream()
            .map(
                one ->
                    new Station(
                        one.id,
                        one.place.x(),
                        one.place.y(),
                        one.sinceMs,
                        one.lastSeenMs,
                        one.steps))
            .toList(),
        new CellsState(
            cells.reviewedMs,
            cells.founded,
            cells.byCentre.values().stream()
                .map(
                    one ->
                        new CellsState.Cell(
                            one.id,
                            one.centre.x(),
                            one.centre.y(),
                            one.reach,
                            one.visitedMs,
                            one.visitor))
                .toList(),
            new TreeMap<>(cells.moving)));
  }

  /** With the numbers that the stored state has. */
  public Roster restore(Windowing windowing, boolean byPlace) {
    Roster roster = new Roster(geometry, Cadence.of(windowing, intervalMs, stepsInInterval));
    roster.readUntilMs = readUntilMs;
    roster.activeFromMs = activeFromMs;
    for (Station stored : stations) {
      Roster.Station station =
          new Roster.Station(stored.id, new Place(stored.x, stored.y), stored.sinceMs);
      station.lastSeenMs = stored.lastSeenMs;
      station.steps = stored.steps;
      roster.known.put(stored.id, station);
    }
    roster.cells.reviewedMs = cells.reviewedMs();
    roster.cells.founded = cells.founded();
    roster.cells.moving.putAll(cells.moving());
    for (CellsState.Cell stored : cells.cells()) {
      Cells.Cell cell =
          new Cells.Cell(
              stored.id(), new Place(stored.x(), stored.y()), stored.reach(), stored.visitedMs());
      cell.visitor = stored.visitor();
      roster.cells.byCentre.put(cell.centre, cell);
    }
    roster.cells.renewCentres();
    roster.renumber(byPlace);
    return roster;
  }
}
