package io.driftmap.app.monitor.coverage;

import io.driftmap.app.monitor.state.CoverageState;
import io.driftmap.schemas.Severity;
import io.driftmap.solver.graph.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Maps a {@link Coverage} to its stored state and back. */
final class CoverageMapper {
  /** The whole network is stored as a sensor, under an id that none can have. */
  private static final String NETWORK = "";

  private CoverageMapper() {}

  static CoverageState toState(Coverage coverage) {
    Presence presence = coverage.presence;
    Map<String, CoverageState.Sensor> sensors = new TreeMap<>();
    presence.sensors.forEach((id, sensor) -> sensors.put(id, toState(sensor)));
    if (coverage.blackout.heartbeat != null) {
      sensors.put(NETWORK, toState(coverage.blackout.heartbeat));
    }
    Map<Long, List<Integer>> silences = new TreeMap<>();
    presence.silences.counts.forEach(
        (tick, counts) -> silences.put(tick, Arrays.stream(counts).boxed().toList()));
    return new CoverageState(
        presence.tick,
        presence.observedUntilMs,
        coverage.watchedTicks,
        sensors,
        silences,
        coverage.outages.all.stream().map(CoverageMapper::toState).toList());
  }

  static void restore(Coverage coverage, CoverageState state) {
    Presence presence = coverage.presence;
    coverage.watchedTicks = state.watchedTicks();
    state.outages().forEach(outage -> coverage.outages.all.add(toOutage(outage)));
    presence.tick = state.ticks();
    presence.observedUntilMs = state.observedUntilMs();
    state.sensors().forEach((id, sensor) -> presence.sensors.put(id, toHeartbeat(sensor)));
    coverage.blackout.heartbeat = presence.sensors.remove(NETWORK);
    state
        .silences()
        .forEach(
            (tick, counts) ->
                presence.silences.counts.put(
                    tick, counts.stream().mapToInt(Integer::intValue).toArray()));
  }

  private static CoverageState.Sensor toState(Heartbeat sensor) {
    return new CoverageState.Sensor(
        sensor.place.x(),
        sensor.place.y(),
        sensor.lastMs,
        sensor.firstTick,
        sensor.heardTick,
        List.copyOf(sensor.spacings),
        sensor.due,
        sensor.missed,
        List.copyOf(sensor.gaps),
        sensor.lost,
        sensor.muted);
  }

  private static Heartbeat toHeartbeat(CoverageState.Sensor state) {
    Heartbeat sensor =
        new Heartbeat(new Place(state.x(), state.y()), state.lastMs(), state.firstTick());
    sensor.heardTick = state.heardTick();
    state.spacings().forEach(sensor::addSpacing);
    sensor.due = state.due();
    sensor.missed = state.missed();
    sensor.gaps.addAll(state.gaps());
    sensor.lost = state.lost();
    sensor.muted = state.muted();
    return sensor;
  }

  private static CoverageState.Outage toState(Outage outage) {
    return new CoverageState.Outage(
        outage.id,
        outage.onsetMs,
        outage.latestOnsetMs,
        List.copyOf(outage.silent),
        new TreeMap<>(outage.returned),
        outage.waitedTicks,
        outage.severity == Severity.PAGE ? outage.announced : -outage.announced,
        outage.amidChurn,
        outage.closed);
  }

  private static Outage toOutage(CoverageState.Outage state) {
    Outage outage = new Outage(state.id(), state.onsetMs());
    outage.latestOnsetMs = state.latestOnsetMs();
    outage.silent.addAll(state.silent());
    outage.returned.putAll(state.returned());
    outage.waitedTicks = state.waitedTicks();
    outage.announced = Math.abs(state.announced());
    outage.severity = state.announced() < 0 ? Severity.NOTICE : Severity.PAGE;
    outage.amidChurn = state.amidChurn();
    outage.closed = state.closed();
    return outage;
  }
}
