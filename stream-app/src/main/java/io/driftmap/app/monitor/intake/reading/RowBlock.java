package io.driftmap.app.monitor.intake.reading;

import io.driftmap.app.monitor.intake.window.Window;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some of a window's rows, by column. A column that repeats the block before is shared with it, so
 * fixed sensors' names, places and schedule are held once, however long the window.
 */
final class RowBlock {
  final long firstTimeMs;
  final Kinds kinds;

  private final String[] sensors;
  private final long[] afterFirstMs;

  /** By a reading's value, and then by row. */
  private final double[][] values;

  private final @Nullable String @Nullable [] @Nullable [] labels;
  private final BitSet geographic = new BitSet();
  private final BitSet partial = new BitSet();
  private final List<String> columns;

  RowBlock(ReadingLayout layout, List<Reading> rows, @Nullable RowBlock before) {
    String[] names = new String[rows.size()];
    long[] offsetsMs = new long[rows.size()];
    firstTimeMs = rows.get(0).timeMs();
    values = new double[rows.get(0).values.length][rows.size()];
    labels = rows.stream().anyMatch(one -> one.labels != null) ? new String[rows.size()][] : null;
    columns = rows.get(0).columns;
    kinds = layout.kinds();
    for (int row = 0; row < rows.size(); row++) {
      Reading one = rows.get(row);
      names[row] = one.sensor();
      offsetsMs[row] = one.timeMs() - firstTimeMs;
      for (int at = 0; at < values.length; at++) {
        values[at][row] = one.values[at];
      }
      if (labels != null) {
        labels[row] = one.labels;
      }
      geographic.set(row, one.geographic);
      partial.set(row, !one.complete());
      kinds.add(one);
    }
    sensors = before != null && Arrays.equals(names, before.sensors) ? before.sensors : names;
    afterFirstMs =
        before != null && Arrays.equals(offsetsMs, before.afterFirstMs)
            ? before.afterFirstMs
            : offsetsMs;
    for (int at = 0; before != null && at < values.length; at++) {
      values[at] = Arrays.equals(values[at], before.values[at]) ? before.values[at] : values[at];
    }
  }

  int size() {
    return sensors.length;
  }

  int incomplete() {
    return partial.cardinality();
  }

  long lastTimeMs() {
    return firstTimeMs + afterFirstMs[size() - 1];
  }

  Reading get(int row) {
    double[] own = new double[values.length];
    Arrays.setAll(own, at -> values[at][row]);
    return new Reading(
        sensors[row],
        firstTimeMs + afterFirstMs[row],
        0,
        0,
        geographic.get(row),
        own,
        labels == null ? null : labels[row],
        columns,
        partial.get(row));
  }

  Reading last() {
    return get(size() - 1);
  }

  List<Reading> all() {
    return IntStream.range(0, size()).mapToObj(this::get).toList();
  }

  /** Appends its rows to a window whose terms have these places among a reading's. */
  void addTo(Window.Builder window, int[] terms) {
    double[] numbers = new double[terms.length];
    @Nullable String[] texts = new String[terms.length];
    for (int row = 0; row < size(); row++) {
      @Nullable String[] own = labels == null ? null : labels[row];
      for (int term = 0; term < terms.length; term++) {
        numbers[term] = values[Reading.FIRST_TERM + terms[term]][row];
        texts[term] = own == null || terms[term] >= own.length ? null : own[terms[term]];
      }
      window.add(
          sensors[row],
          firstTimeMs + afterFirstMs[row],
          values[0][row],
          values[1][row],
          values[2][row],
          numbers,
          own == null ? null : texts);
    }
  }
}
