package io.driftmap.app.fit;

import io.driftmap.app.config.InputException;
import io.driftmap.schemas.Observation;
import io.driftmap.solver.field.Indicators;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns the model's columns into terms: a number is one, and text is its indicators. */
final class Encoding {
  private static final int MOST_LEVELS = 200;

  private final List<String> columns;
  private final Map<String, Indicators> indicators = new HashMap<>();
  private final List<String> terms = new ArrayList<>();

  /** Learns the levels from rows that have every column. */
  Encoding(List<String> columns, List<Observation> rows) {
    this.columns = columns;
    for (String column : columns) {
      Set<String> levels =
          rows.stream()
              .map(row -> row.labels().get(column))
              .filter(Objects::nonNull)
              .collect(Collectors.toSet());
      if (levels.isEmpty()) {
        terms.add(column);
      } else {
        Indicators encoded = indicatorsOf(column, levels);
        indicators.put(column, encoded);
        terms.addAll(encoded.terms());
      }
    }
    if (new HashSet<>(terms).size() < terms.size()) {
      throw new InputException("a column is named like another's indicator; rename it: " + terms);
    }
  }

  List<String> terms() {
    return terms;
  }

  /** The terms' values, unless the row lacks a column or has a level that the fit never saw. */
  Optional<double[]> values(Observation row) {
    double[] values = new double[terms.size()];
    int next = 0;
    for (String column : columns) {
      Optional<double[]> part = values(row, column);
      if (part.isEmpty()) {
        return part;
      }
      System.arraycopy(part.get(), 0, values, next, part.get().length);
      next += part.get().length;
    }
    return Optional.of(values);
  }

  private Optional<double[]> values(Observation row, String column) {
    Indicators encoded = indicators.get(column);
    Double number = row.numbers().get(column);
    if (encoded == null) {
      return Optional.ofNullable(number).map(value -> new double[] {value});
    }
    // In a file that has only the levels "1" and "2" of a text column, they are read as numbers.
    String label = row.labels().get(column);
    return encoded.levels().stream()
        .filter(level -> number == null ? level.equals(label) : spells(level, number))
        .findFirst()
        .map(encoded::values);
  }

  private static boolean spells(String level, double number) {
    return level.matches("[-+]?\\d+(\\.\\d+)?") && Double.parseDouble(level) == number;
  }

  private static Indicators indicatorsOf(String column, Set<String> levels) {
    if (levels.size() == 1) {
      throw new InputException(
          "the term %s is constant (always \"%s\"); drop it, or use readings over which it varies"
              .formatted(column, levels.iterator().next()));
    }
    if (levels.size() > MOST_LEVELS) {
      throw new InputException(
          "the text column %s has %s levels, and the limit is %s; group them, or drop the term"
              .formatted(column, levels.size(), MOST_LEVELS));
    }
    return Indicators.of(column, levels);
  }
}
