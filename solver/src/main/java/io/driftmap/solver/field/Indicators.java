package io.driftmap.solver.field;

import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * A text column as indicator terms, named like {@code type=Urban}. The alphabetically first level
 * is the reference, and has no term.
 */
public final class Indicators {
  private final String column;
  private final List<String> levels;

  private Indicators(String column, List<String> levels) {
    this.column = column;
    this.levels = levels;
  }

  /** The indicators of a column that takes these levels, in any order and with any repeats. */
  public static Indicators of(String column, Collection<String> levels) {
    return new Indicators(column, levels.stream().distinct().sorted().toList());
  }

  /** The levels, with the reference first. */
  public List<String> levels() {
    return levels;
  }

  /** The terms' names: one fewer than there are levels. */
  public List<String> terms() {
    return levels.stream().skip(1).map(level -> column + "=" + level).toList();
  }

  /**
   * The terms' values for a level.
   *
   * @throws IllegalArgumentException if it is not one of the levels
   */
  public double[] values(String level) {
    int index = Collections.binarySearch(levels, level);
    if (index < 0) {
      throw new IllegalArgumentException(
          column + " has no level \"" + level + "\"; its levels are " + levels);
    }
    double[] values = new double[levels.size() - 1];
    if (index > 0) {
      values[index - 1] = 1;
    }
    return values;
  }

  /** Whether a term is the named column itself, or one of its indicators. */
  static boolean comesFrom(String term, String column) {
    return term.equals(column) || term.startsWith(column + "=");
  }
}
