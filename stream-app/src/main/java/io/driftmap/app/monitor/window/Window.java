package io.driftmap.app.monitor.window;

import io.driftmap.solver.graph.Geometry;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One network's complete readings from {@code startMs} up to but not including {@code endMs}, in
 * order of time and then sensor. Terms are numbered as in the model: candidates, then global ones.
 * The analyses' further columns follow, with NaN for a missing value. An encoded window has the
 * encoder's terms in place of the model's, and no labels.
 */
public final class Window {
  /** The label of a number from which a derived term is yet to be computed. */
  public static final String ARGUMENT = "\0";

  private final long startMs;
  private final long endMs;
  private final boolean geographic;
  private final int terms;
  private int size;
  private String[] sensors = new String[0];
  private long[] timesMs = new long[0];
  private double[] values = new double[0];
  private @Nullable String @Nullable [] labels;

  private Window(long startMs, long endMs, boolean geographic, int terms) {
    this.startMs = startMs;
    this.endMs = endMs;
    this.geographic = geographic;
    this.terms = terms;
  }

  /** Starts a window whose bounds are in epoch milliseconds. */
  public static Builder builder(long startMs, long endMs, boolean geographic, int terms) {
    return new Builder(new Window(startMs, endMs, geographic, terms));
  }

  public long startMs() {
    return startMs;
  }

  public long endMs() {
    return endMs;
  }

  public boolean geographic() {
    return geographic;
  }

  public Geometry geometry() {
    return geographic ? Geometry.SPHERE : Geometry.PLANE;
  }

  public int size() {
    return size;
  }

  /** How many numbers a row has: the terms, and then the further columns. */
  public int terms() {
    return terms;
  }

  /** False if no row has a {@link #label}. */
  public boolean hasLabels() {
    return labels != null;
  }

  public String sensor(int row) {
    return sensors[row];
  }

  public long timeMs(int row) {
    return timesMs[row];
  }

  public double x(int row) {
    return values[row * width()];
  }

  public double y(int row) {
    return values[row * width() + 1];
  }

  public double response(int row) {
    return values[row * width() + 2];
  }

  /** The term's value, unless it has a {@link #label}. */
  public double number(int row, int term) {
    return values[row * width() + 3 + term];
  }

  /** The term's value, if that is text. */
  public @Nullable String label(int row, int term) {
    return labels == null ? null : labels[row * terms + term];
  }

  /** Whether the {@link #number} is a derived term's argument, and not the term's own value. */
  public boolean isArgument(int row, int term) {
    return ARGUMENT.equals(label(row, term));
  }

  /** The first row at or after this time, or {@link #size} if there is none. */
  public int firstRowFrom(long timeMs) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (timesMs[middle] < timeMs) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The same span, with only these rows. */
  public Window where(IntPredicate rows) {
    Builder kept = builder(startMs, endMs, geographic, terms).expect(size);
    for (int row = 0; row < size; row++) {
      if (rows.test(row)) {
        kept.addFrom(this, row, sensor(row), x(row), y(row));
      }
    }
    return kept.build();
  }

  private int width() {
    return 3 + terms;
  }

  private void resize(int rows) {
    sensors = Arrays.copyOf(sensors, rows);
    timesMs = Arrays.copyOf(timesMs, rows);
    values = Arrays.copyOf(values, rows * width());
    if (labels != null) {
      labels = Arrays.copyOf(labels, rows * terms);
    }
  }

  /** Collects the rows of one window, and is spent once that is built. */
  public static final class Builder {
    private final Window window;

    private Builder(Window window) {
      this.window = window;
    }

    /** Makes room for this many rows in all, to save growing step by step. */
    public Builder expect(int rows) {
      window.resize(Math.max(rows, window.size));
      return this;
    }

    /** Appends a reading, copying its values. Rows must come in order of time, then sensor. */
    public Builder add(
        String sensor,
        long timeMs,
        double x,
        double y,
        double response,
        double[] numbers,
        @Nullable String @Nullable [] labels) {
      Window w = window;
      if (w.size == w.timesMs.length) {
        w.resize(Math.max(256, 2 * w.size));
      }
      int row = w.size++;
      int at = row * w.width();
      w.sensors[row] = sensor;
      w.timesMs[row] = timeMs;
      w.values[at] = x;
      w.values[at + 1] = y;
      w.values[at + 2] = response;
      System.arraycopy(numbers, 0, w.values, at + 3, w.terms);
      if (labels != null) {
        if (w.labels == null) {
          w.labels = new String[w.timesMs.length * w.terms];
        }
        System.arraycopy(labels, 0, w.labels, row * w.terms, w.terms);
      }
      return this;
    }

    /** Appends another window's row, as a reading of this sensor at this place. */
    public Builder addFrom(Window other, int row, String sensor, double x, double y) {
      int at = row * other.width() + 3;
      int terms = other.terms;
      return add(
          sensor,
          other.timeMs(row),
          x,
          y,
          other.response(row),
          Arrays.copyOfRange(other.values, at, at + terms),
          other.labels == null
              ? null
              : Arrays.copyOfRange(other.labels, row * terms, (row + 1) * terms));
    }

    public Window build() {
      return window;
    }
  }
}
