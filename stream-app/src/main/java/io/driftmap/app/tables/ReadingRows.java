package io.driftmap.app.tables;

import io.driftmap.app.config.Config;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Forecast;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One response's readings in one network. Each is held for as long as the window could still
 * correct it.
 */
final class ReadingRows {
  static final List<TableColumn> COLUMNS =
      TableColumn.of(
          "time:TIME network sensor response observed:NUMBER expected:NUMBER low:NUMBER high:NUMBER use");

  private final String network;
  private final String response;
  private final Duration window;
  private final TableWriter table;
  private final Availability availability;

  /** By step, each in the order of its sensors. */
  private final NavigableMap<Instant, List<Forecast>> held = new TreeMap<>();

  private Instant lastHop = Instant.MIN;

  ReadingRows(String network, String response, Config config, TableWriter table) {
    this.network = network;
    this.response = response;
    this.table = table;
    window = config.window().length();
    availability = new Availability(config.calendar().timeZone(), config.window().hop());
  }

  void add(Fit fit) throws IOException {
    if (fit.time().isBefore(lastHop)) {
      // The clock has come back from a jump, whose readings are undone.
      held.tailMap(fit.time(), true).clear();
    }
    lastHop = fit.time();
    fit.forecasts().stream()
        .collect(Collectors.groupingBy(Forecast::time))
        .forEach((time, step) -> held.merge(time, step, ReadingRows::corrected));
    write(held.headMap(fit.time().minus(window), false));
  }

  void finish(TableWriter availabilityTable) throws IOException {
    write(held);
    availability.writeTo(availabilityTable, network, response);
  }

  private void write(Map<Instant, List<Forecast>> steps) throws IOException {
    for (Map.Entry<Instant, List<Forecast>> step : steps.entrySet()) {
      availability.add(step.getKey(), step.getValue());
      for (Forecast one : step.getValue()) {
        table.add(
            one.time(),
            network,
            one.sensor(),
            response,
            one.observed(),
            one.expected(),
            one.lower(),
            one.upper(),
            one.use().label());
      }
    }
    steps.clear();
  }

  private static List<Forecast> corrected(List<Forecast> old, List<Forecast> later) {
    Map<String, Forecast> all = new TreeMap<>();
    Stream.concat(old.stream(), later.stream())
        .forEach(one -> all.merge(one.sensor(), one, Forecast::correctedBy));
    return List.copyOf(all.values());
  }
}
