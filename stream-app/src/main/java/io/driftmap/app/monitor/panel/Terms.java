package io.driftmap.app.monitor.panel;

import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.solver.field.Indicators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;

/** The model's columns as numeric terms: a text column becomes indicators of its known levels. */
public final class Terms {
  /** Beyond this a text column is more likely a stray identifier than a category. */
  public static final int MOST_LEVELS = 32;

  private final List<String> columns;
  private final List<List<String>> levels;
  private final List<String> names = new ArrayList<>();

  private Terms(List<String> columns, List<List<String>> levels) {
    this.columns = columns;
    this.levels = levels;
    for (int column = 0; column < columns.size(); column++) {
      List<String> known = levels.get(column);
      String name = columns.get(column);
      names.addAll(known.size() < 2 ? List.of(name) : Indicators.of(name, known).terms());
    }
  }

  /** The terms that a window has. A column is text if most of its values are. */
  public static Terms of(List<String> columns, Window window) {
    List<List<String>> levels = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      TreeSet<String> seen = new TreeSet<>();
      int texts = 0;
      for (int row = 0; row < window.size(); row++) {
        String label = window.label(row, column);
        if (label != null) {
          seen.add(label);
          texts++;
        }
      }
      levels.add(2 * texts > window.size() ? List.copyOf(seen) : List.of());
    }
    return new Terms(columns, levels);
  }

  /** The terms' names, without the intercept. */
  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** The text columns that have more than {@link #MOST_LEVELS} levels. */
  public List<String> unwieldy() {
    return columns.stream()
        .filter(column -> levels.get(columns.indexOf(column)).size() > MOST_LEVELS)
        .toList();
  }

  /** Puts a row's terms into {@code values}; false if it has a value of an unknown level. */
  public boolean read(Window window, int row, double[] values) {
    int at = 0;
    for (int column = 0; column < levels.size(); column++) {
      List<String> known = levels.get(column);
      String label = window.label(row, column);
      if (known.isEmpty() != (label == null)) {
        return false;
      }
      int level = label == null ? 0 : Collections.binarySearch(known, label);
      if (level < 0) {
        return false;
      }
      if (known.size() < 2) {
        values[at++] = label == null ? window.number(row, column) : 0;
      }
      for (int other = 1; other < known.size(); other++) {
        values[at++] = other == level ? 1 : 0;
      }
    }
    return true;
  }

  public void save(MemoryWriter out) {
    levels.forEach(known -> out.list(known, out::text));
  }

  public static Terms restore(List<String> columns, MemoryReader in) {
    return new Terms(columns, columns.stream().map(column -> in.list(in::text)).toList());
  }
}
