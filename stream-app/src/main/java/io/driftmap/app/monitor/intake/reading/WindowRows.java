package io.driftmap.app.monitor.intake.reading;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A window's readings in their order, as columns, which take under half the heap. They are of one
 * layout, and lose their offsets. Immutable: one that is made from another shares its blocks.
 */
public final class WindowRows extends AbstractCollection<Reading> {
  /** A smaller block is packed again with the next rows. */
  private static final int MIN_BLOCK = 64;

  private final ReadingLayout layout;
  private final List<Block> blocks;
  private final int size;

  public WindowRows(ReadingLayout layout) {
    this(layout, List.of());
  }

  private WindowRows(ReadingLayout layout, List<Block> blocks) {
    this.layout = layout;
    this.blocks = blocks;
    size = blocks.stream().mapToInt(Block::size).sum();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Iterator<Reading> iterator() {
    return new Iterator<>() {
      private int block;
      private int row;

      @Override
      public boolean hasNext() {
        return block < blocks.size();
      }

      @Override
      public Reading next() {
        Reading next = blocks.get(block).get(row++);
        if (row == blocks.get(block).size()) {
          block++;
          row = 0;
        }
        return next;
      }
    };
  }

  /** There must be some. */
  public long lastTimeMs() {
    return blocks.get(blocks.size() - 1).lastTimeMs();
  }

  /** Whether these and some others differ in their kinds of value. */
  public boolean areMixedWith(List<Reading> others) {
    Kinds kinds = layout.kinds();
    blocks.forEach(block -> kinds.add(block.kinds));
    others.forEach(kinds::add);
    return kinds.areMixed();
  }

  /** Without those before a time. */
  public WindowRows since(long fromMs) {
    List<Block> kept = new ArrayList<>(blocks);
    kept.removeIf(block -> block.lastTimeMs() < fromMs);
    if (!kept.isEmpty() && kept.get(0).timesMs[0] < fromMs) {
      kept.set(
          0,
          new Block(
              layout, kept.get(0).all().stream().filter(one -> one.timeMs() >= fromMs).toList()));
    }
    return new WindowRows(layout, kept);
  }

  /** With some sorted readings, of which each replaces an earlier one of its sensor and time. */
  public WindowRows with(List<Reading> entering) {
    if (entering.isEmpty()) {
      return this;
    }
    List<Block> kept = new ArrayList<>(blocks);
    List<Reading> merged = new ArrayList<>();
    int from = kept.size();
    while (from > 0
        && (kept.get(from - 1).size() < MIN_BLOCK
            || Reading.ORDER.compare(kept.get(from - 1).last(), entering.get(0)) >= 0)) {
      from--;
    }
    List<Block> overlap = kept.subList(from, kept.size());
    overlap.forEach(block -> merged.addAll(block.all()));
    overlap.clear();
    merged.addAll(entering);
    // Stable, and linear on two sorted runs.
    merged.sort(Reading.ORDER);
    List<Reading> rows = new ArrayList<>();
    for (Reading next : merged) {
      int last = rows.size() - 1;
      if (last >= 0 && Reading.ORDER.compare(rows.get(last), next) == 0) {
        rows.set(last, next.after(rows.get(last)));
      } else {
        rows.add(next);
      }
    }
    // A block ends with a time, so that one seldom expires in part.
    for (int first = 0, end = 1; end <= rows.size(); end++) {
      if (end == rows.size()
          || (end - first >= MIN_BLOCK && rows.get(end).timeMs() > rows.get(end - 1).timeMs())) {
        kept.add(new Block(layout, rows.subList(first, end)));
        first = end;
      }
    }
    return new WindowRows(layout, kept);
  }

  /** How many are {@link Reading#complete}. */
  public int complete() {
    return size - blocks.stream().mapToInt(block -> block.partial.cardinality()).sum();
  }

  private static final class Block {
    final String[] sensors;
    final long[] timesMs;
    final double[] values;
    final @Nullable String @Nullable [] @Nullable [] labels;
    final BitSet geographic = new BitSet();
    final BitSet partial = new BitSet();
    final List<String> columns;
    final Kinds kinds;

    Block(ReadingLayout layout, List<Reading> rows) {
      int width = rows.get(0).values.length;
      sensors = new String[rows.size()];
      timesMs = new long[rows.size()];
      values = new double[rows.size() * width];
      labels = rows.stream().anyMatch(one -> one.labels != null) ? new String[rows.size()][] : null;
      columns = rows.get(0).columns;
      kinds = layout.kinds();
      for (int row = 0; row < rows.size(); row++) {
        Reading one = rows.get(row);
        sensors[row] = one.sensor();
        timesMs[row] = one.timeMs();
        System.arraycopy(one.values, 0, values, row * width, width);
        if (labels != null) {
          labels[row] = one.labels;
        }
        geographic.set(row, one.geographic);
        partial.set(row, !one.complete());
        kinds.add(one);
      }
    }

    int size() {
      return sensors.length;
    }

    Reading get(int row) {
      int width = values.length / size();
      return new Reading(
          sensors[row],
          timesMs[row],
          0,
          0,
          geographic.get(row),
          Arrays.copyOfRange(values, row * width, (row + 1) * width),
          labels == null ? null : labels[row],
          columns,
          partial.get(row));
    }

    long lastTimeMs() {
      return timesMs[size() - 1];
    }

    Reading last() {
      return get(size() - 1);
    }

    List<Reading> all() {
      return IntStream.range(0, size()).mapToObj(this::get).toList();
    }
  }
}
