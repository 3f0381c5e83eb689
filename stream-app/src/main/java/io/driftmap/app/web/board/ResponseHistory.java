package io.driftmap.app.web.board;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.web.board.Thinned.Entry;
import io.driftmap.schemas.Fit;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** The fits and readings of one response of a network. */
final class ResponseHistory {
  final Map<Double, FitHistory> tracks = new TreeMap<>();
  final ReadingHistory readings = new ReadingHistory();

  /**
   * By quantile and term, the sensors at which it differs from its baseline. Only a single fit has
   * it.
   */
  final Map<Double, Map<String, List<String>>> differing = new TreeMap<>();

  private final ObjectNode analyses = Json.object();

  /** Takes a fit, and keeps about so many numbers of fits and of readings. */
  void add(Fit fit, long fitBudget, long readingBudget, long[] interestMs) {
    readings.add(fit.time(), fit.forecasts(), readingBudget, interestMs);
    FitHistory track = tracks.computeIfAbsent(fit.quantile(), unused -> new FitHistory());
    track.add(fit, fitBudget / tracks.size(), interestMs);
    String results = fit.analyses();
    if (results != null) {
      try {
        Json.MAPPER.readTree(results).forEachEntry(analyses::set);
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Where its sensors were last. */
  List<Site> sites() {
    List<Site> reporting = readings.sites();
    return reporting.isEmpty()
        ? latestFrame().map(entry -> entry.value().sites).orElse(List.of())
        : reporting;
  }

  Optional<Entry<FitMap>> latestFrame() {
    return tracks.values().stream().findFirst().flatMap(track -> track.frames.last());
  }

  void describe(ObjectNode json, Function<String, Optional<String>> names) {
    ArrayNode quantiles = json.putArray("quantiles");
    tracks.forEach(
        (quantile, track) -> track.describe(quantiles.addObject().put("quantile", quantile)));
    readings.describe(json.putArray("sensors"), names);
    ArrayNode times = json.putArray("readingTimes");
    readings.steps().forEach(step -> times.add(step.time().toString()));
    json.putObject("analyses").setAll(analyses);
  }

  /**
   * Adds all of its readings and maps, for a report. A frame lists its sensors only if they are not
   * the frame's before.
   */
  void pack(ObjectNode json) {
    json.set("readings", readings.pack());
    ArrayNode fields = json.putArray("fields");
    tracks.forEach(
        (quantile, track) -> {
          ArrayNode frames = fields.addArray();
          List<Site> listed = List.of();
          for (Entry<FitMap> entry : track.frames.entries()) {
            ObjectNode frame = entry.value().compact(entry.time());
            if (!entry.value().sites.equals(listed)) {
              listed = entry.value().sites;
              ArrayNode sensors = frame.putArray("sensors");
              listed.forEach(site -> site.addTo(sensors));
            }
            differing
                .getOrDefault(quantile, Map.of())
                .forEach(
                    (term, ids) ->
                        ids.forEach(frame.withObjectProperty("differing").putArray(term)::add));
            frames.add(frame);
          }
        });
  }
}
