package io.driftmap.app.tables;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column, whose cells are of its type or null. */
record TableColumn(String name, Type type) {
  /**
   * A {@code String}, an {@code Instant}, a {@code Float} or {@code Double} that may be NaN, or a
   * whole number.
   */
  enum Type {
    TEXT,
    TIME,
    NUMBER,
    COUNT
  }

  /** From words such as {@code time:TIME}. Without a type, one is text. */
  static List<TableColumn> of(String words) {
    return Stream.of(words.split(" "))
        .map(word -> word.split(":", -1))
        .map(
            parts ->
                new TableColumn(parts[0], parts.length == 1 ? Type.TEXT : Type.valueOf(parts[1])))
        .toList();
  }

  static boolean isMissing(@Nullable Object cell) {
    return cell == null
        || (cell instanceof Number number && !Double.isFinite(number.doubleValue()));
  }
}
