package io.driftmap.app.web.board;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.web.board.Thinned.Entry;
import io.driftmap.solver.quantile.OrderStatistics;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts through a network's steps: some sensors over time, or all of them at one time. */
final class ReadingQueries {
  /** A mean takes no departure as larger than this, so that one spike does not colour a sensor. */
  private static final double LARGEST_DEPARTURE = 4;

  private ReadingQueries() {}

  /** Medians over the chosen sensors at each step, and those of the others' departures. */
  static ObjectNode series(List<Entry<StepReadings>> steps, Predicate<String> chosen) {
    ObjectNode json = Json.object();
    ArrayNode times = json.putArray("times");
    for (Entry<StepReadings> entry : steps) {
      StepReadings step = entry.value();
      times.add(entry.time().toString());
      int[] reporting = indices(step, at -> chosen.test(step.sites.get(at).id()));
      int[] others = indices(step, at -> Arrays.binarySearch(reporting, at) < 0);
      int[] forecast =
          Arrays.stream(reporting).filter(at -> !Double.isNaN(step.departure(at))).toArray();
      // Observed and expected must be of the same sensors, or a newcomer would look like a change.
      int[] compared = forecast.length > 0 ? forecast : reporting;
      for (String name : StepReadings.COLUMNS) {
        int column = StepReadings.COLUMNS.indexOf(name);
        json.withArrayProperty(name).add(median(compared, at -> step.value(at, column)));
      }
      IntToDoubleFunction distance = at -> Math.abs(step.departure(at));
      json.withArrayProperty("departure").add(median(forecast, step::departure));
      json.withArrayProperty("departureElsewhere").add(median(others, step::departure));
      json.withArrayProperty("distance").add(median(forecast, distance));
      json.withArrayProperty("distanceElsewhere").add(median(others, distance));
      json.withArrayProperty("reporting").add(reporting.length);
    }
    return json;
  }

  /**
   * The last step that begins at or before {@code time}, with departures averaged since {@code
   * from}.
   */
  static Optional<ObjectNode> at(List<Entry<StepReadings>> steps, Instant from, Instant time) {
    if (steps.isEmpty()) {
      return Optional.empty();
    }
    int last =
        (int) Math.max(0, steps.stream().filter(step -> !step.time().isAfter(time)).count() - 1);
    int first =
        (int) Math.min(last, steps.stream().filter(step -> step.time().isBefore(from)).count());
    Map<String, Totals> totals = totals(steps.subList(first, last + 1));
    StepReadings step = steps.get(last).value();
    ObjectNode json = Json.object().put("time", steps.get(last).time().toString());
    json.put("from", steps.get(first).time().toString());
    ArrayNode sensors = json.putArray("sensors");
    for (int at = 0; at < step.sites.size(); at++) {
      step.sites.get(at).addTo(sensors);
      for (int column = 0; column < StepReadings.COLUMNS.size(); column++) {
        json.withArrayProperty(StepReadings.COLUMNS.get(column))
            .add(Json.finite(step.value(at, column)));
      }
      Totals total = totals.getOrDefault(step.sites.get(at).id(), new Totals());
      json.withArrayProperty("departure").add(Json.finite(total.departure / total.steps));
      json.withArrayProperty("change").add(Json.finite(total.change / total.steps));
      json.withArrayProperty("relativeChange").add(Json.finite(total.change / total.expected));
    }
    return Optional.of(json);
  }

  /** One sensor's sums over some steps. */
  private static final class Totals {
    double departure;
    double change;
    double expected;
    int steps;
  }

  private static Map<String, Totals> totals(List<Entry<StepReadings>> steps) {
    Map<String, Totals> totals = new HashMap<>();
    for (Entry<StepReadings> entry : steps) {
      StepReadings step = entry.value();
      for (int at : indices(step, sensor -> !Double.isNaN(step.departure(sensor)))) {
        Totals total = totals.computeIfAbsent(step.sites.get(at).id(), id -> new Totals());
        double kept =
            steps.size() == 1 ? 1 : Math.min(1, LARGEST_DEPARTURE / Math.abs(step.departure(at)));
        total.departure += kept * step.departure(at);
        total.change +=
            kept * (step.value(at, StepReadings.OBSERVED) - step.value(at, StepReadings.EXPECTED));
        total.expected += step.value(at, StepReadings.EXPECTED);
        total.steps++;
      }
    }
    return totals;
  }

  private static int[] indices(StepReadings step, IntPredicate wanted) {
    return IntStream.range(0, step.sites.size()).filter(wanted).toArray();
  }

  private static @Nullable Float median(int[] sensors, IntToDoubleFunction value) {
    double[] known = Arrays.stream(sensors).mapToDouble(value).filter(Double::isFinite).toArray();
    return known.length == 0 ? null : Json.finite(OrderStatistics.median(known));
  }
}
