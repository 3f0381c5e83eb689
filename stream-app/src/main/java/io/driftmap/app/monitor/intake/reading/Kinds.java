package io.driftmap.app.monitor.intake.reading;

import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.schemas.ObservationFields;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Tallies what kind of coordinates and values some readings have, since stray text must not spoil a
 * column.
 */
public final class Kinds {
  private static final int ABSENT = -1;
  private static final int NUMBER = 0;
  private static final int TEXT = 1;
  private static final int ARGUMENT = 2;

  private final List<String> columns;

  /**
   * By column and kind. The first column is a response, so its place counts the kinds of
   * coordinates.
   */
  private final int[][] counts;

  /** By column: the kind that reached the highest count first. */
  private final int[] usual;

  Kinds(List<String> columns) {
    this.columns = columns;
    counts = new int[columns.size()][ARGUMENT + 1];
    usual = new int[columns.size()];
  }

  public void add(Reading reading) {
    for (int column = 0; column < counts.length; column++) {
      int kind = kind(reading, column);
      if (kind != ABSENT && ++counts[column][kind] > counts[column][usual[column]]) {
        usual[column] = kind;
      }
    }
  }

  /**
   * Adds another's counts, for {@link #areMixed} alone: which kind is usual depends on the order.
   */
  void add(Kinds other) {
    for (int column = 0; column < counts.length; column++) {
      for (int kind = 0; kind <= ARGUMENT; kind++) {
        counts[column][kind] += other.counts[column][kind];
      }
    }
  }

  boolean areMixed() {
    return Arrays.stream(counts)
        .anyMatch(kinds -> Arrays.stream(kinds).filter(count -> count > 0).count() > 1);
  }

  /** How a reading departs from most, if it does. */
  public Optional<String> oddity(Reading reading) {
    for (int column = counts.length - 1; column >= 0; column--) {
      int kind = kind(reading, column);
      if (kind != ABSENT && kind != usual[column]) {
        return Optional.of(describe(reading, column, kind));
      }
    }
    return Optional.empty();
  }

  private String describe(Reading odd, int column, int kind) {
    if (column == 0) {
      return "most of the network's readings have " + (odd.geographic ? "x and y" : "lon and lat");
    }
    if (kind == ARGUMENT || usual[column] == ARGUMENT) {
      return "most of the network's readings have %s value named %s"
          .formatted(kind == ARGUMENT ? "a" : "no", columns.get(column));
    }
    String label = odd.label(column - 1);
    return columns.get(column)
        + (label == null
            ? " is a number, but text"
            : " is the text " + ObservationFields.quote(label) + ", but a number")
        + " in most of the network's readings";
  }

  private static int kind(Reading reading, int column) {
    if (column == 0) {
      return reading.geographic ? 1 : 0;
    }
    String label = reading.label(column - 1);
    if (label == null) {
      return reading.has(column) ? NUMBER : ABSENT;
    }
    return label.equals(Window.ARGUMENT) ? ARGUMENT : TEXT;
  }
}
