package io.driftmap.app.fit;

import static io.driftmap.app.fit.TextTable.fixed;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The further analyses' results as people read them. */
final class AnalysisSummary {
  private static final int CURVE_ROWS = 9;

  private AnalysisSummary() {}

  static List<String> lines(JsonNode analyses) {
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry : analyses.properties()) {
      JsonNode result = entry.getValue();
      lines.add("");
      if (result.has("message")) {
        lines.add("No " + entry.getKey() + ": " + result.path("message").asText());
        continue;
      }
      TextTable table =
          switch (entry.getKey()) {
            case "zones" -> zones(result, lines);
            case "relevance" -> relevance(result, lines);
            case "spillover" -> spillover(result, lines);
            default -> curve(result, lines);
          };
      lines.addAll(table.lines());
      result.path("notes").forEach(note -> lines.add("Note: " + note.asText()));
    }
    return lines;
  }

  private static TextTable zones(JsonNode result, List<String> heading) {
    heading.add("Zones: " + result.path("zones").size() + ", with standard errors in brackets");
    List<String> terms = keys(result.path("centres"));
    TextTable table = new TextTable(1, row(List.of("zone", "sensors"), terms, term -> term));
    for (JsonNode zone : result.path("zones")) {
      table.add(
          row(
              List.of(zone.path("id").asText(), zone.path("sensorCount").asText()),
              terms,
              term ->
                  withError(
                      zone.path("coefficients").path(term),
                      zone.path("standardErrors").path(term))));
    }
    return table;
  }

  private static TextTable relevance(JsonNode result, List<String> heading) {
    heading.add(
        "Relevance: %s, with a %s bandwidth of %s"
            .formatted(
                result.path("family").asText(),
                result.path("kernel").asText(),
                figure(result.path("bandwidth"))));
    TextTable table =
        new TextTable(1, List.of("term", "mean", "std. dev.", "least", "most", "zero at"));
    for (String term : keys(result.path("fields"))) {
      double[] field =
          result
              .path("fields")
              .path(term)
              .valueStream()
              .filter(JsonNode::isNumber)
              .mapToDouble(JsonNode::asDouble)
              .sorted()
              .toArray();
      if (field.length > 0) {
        double mean = Arrays.stream(field).sum() / field.length;
        double deviation =
            Math.sqrt(Arrays.stream(field).map(v -> (v - mean) * (v - mean)).sum() / field.length);
        List<String> cells =
            row(
                List.of(term),
                List.of(mean, deviation, field[0], field[field.length - 1]),
                TextTable::figure);
        table.add(
            row(
                cells,
                List.of(result.path("zeroShare").path(term)),
                share -> fixed(100 * share.asDouble(), 0) + "%"));
      }
    }
    return table;
  }

  private static TextTable spillover(JsonNode result, List<String> heading) {
    heading.add("Spillover by quantile, with standard errors in brackets");
    TextTable table =
        new TextTable(
            2,
            row(
                List.of("term", "varies"),
                result.path("quantiles").valueStream().toList(),
                JsonNode::asText));
    for (String term : keys(result.path("coefficients"))) {
      List<String> cells =
          new ArrayList<>(
              List.of(term, result.path("varies").path(term).asBoolean() ? "yes" : "no"));
      for (int k = 0; k < result.path("quantiles").size(); k++) {
        cells.add(
            withError(
                result.path("coefficients").path(term).path(k),
                result.path("standardErrors").path(term).path(k)));
      }
      table.add(cells);
    }
    return table;
  }

  private static TextTable curve(JsonNode result, List<String> heading) {
    heading.add(
        "Curve, with a bandwidth of " + figure(result.path("bandwidth")) + " and 95% bands");
    List<String> terms = keys(result.path("coefficients"));
    String regime =
        result.path("regime").valueStream().map(JsonNode::asText).collect(Collectors.joining(", "));
    TextTable table = new TextTable(0, row(List.of(regime), terms, term -> term));
    int points = result.path("grid").size();
    int rows = Math.min(points, CURVE_ROWS);
    for (int row = 0; row < rows; row++) {
      int at = row * (points - 1) / Math.max(1, rows - 1);
      table.add(
          row(
              List.of(figure(result.path("grid").path(at))),
              terms,
              term ->
                  "%s (%s to %s)"
                      .formatted(
                          figure(result.path("coefficients").path(term).path(at)),
                          figure(result.path("lower").path(term).path(at)),
                          figure(result.path("upper").path(term).path(at)))));
    }
    return table;
  }

  private static <T> List<String> row(List<String> first, List<T> rest, Function<T, String> cell) {
    return Stream.concat(first.stream(), rest.stream().map(cell)).toList();
  }

  private static List<String> keys(JsonNode object) {
    return object.propertyStream().map(Map.Entry::getKey).toList();
  }

  private static String withError(JsonNode value, JsonNode error) {
    return figure(value) + " (" + figure(error) + ")";
  }

  private static String figure(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(AnalysisSummary::figure).collect(Collectors.joining(", "));
    }
    return value.isNumber() ? TextTable.figure(value.asDouble()) : "-";
  }
}
