package io.driftmap.app.monitor.intake.reading;

import io.driftmap.app.monitor.intake.window.Window;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A window's readings in their order, as columns, which take under half the heap. They are of one
 * layout, and lose their offsets. Immutable: one that is made from another shares its blocks.
 */
public final class WindowRows extends AbstractCollection<Reading> {
  /** A smaller block is packed again with the next rows. */
  private static final int MIN_BLOCK = 64;

  private final ReadingLayout layout;
  private final List<RowBlock> blocks;
  private final int size;

  public WindowRows(ReadingLayout layout) {
    this(layout, List.of());
  }

  private WindowRows(ReadingLayout layout, List<RowBlock> blocks) {
    this.layout = layout;
    this.blocks = blocks;
    size = blocks.stream().mapToInt(RowBlock::size).sum();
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
    List<RowBlock> kept = new ArrayList<>(blocks);
    kept.removeIf(block -> block.lastTimeMs() < fromMs);
    if (!kept.isEmpty() && kept.get(0).firstTimeMs < fromMs) {
      kept.set(
          0,
          new RowBlock(
              layout,
              kept.get(0).all().stream().filter(one -> one.timeMs() >= fromMs).toList(),
              null));
    }
    return new WindowRows(layout, kept);
  }

  /** With some sorted readings, of which each replaces an earlier one of its sensor and time. */
  public WindowRows with(List<Reading> entering) {
    if (entering.isEmpty()) {
      return this;
    }
    List<RowBlock> kept = new ArrayList<>(blocks);
    List<Reading> merged = new ArrayList<>();
    int from = kept.size();
    while (from > 0
        && (kept.get(from - 1).size() < MIN_BLOCK
            || Reading.ORDER.compare(kept.get(from - 1).last(), entering.get(0)) >= 0)) {
      from--;
    }
    List<RowBlock> overlap = kept.subList(from, kept.size());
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
        kept.add(
            new RowBlock(
                layout,
                rows.subList(first, end),
                kept.isEmpty() ? null : kept.get(kept.size() - 1)));
        first = end;
      }
    }
    return new WindowRows(layout, kept);
  }

  /** How many are {@link Reading#complete}. */
  public int complete() {
    return size - blocks.stream().mapToInt(RowBlock::incomplete).sum();
  }

  /** The window of these rows, which must be of one kind. */
  public Window window(long startMs, long endMs) {
    boolean geographic = blocks.isEmpty() || blocks.get(0).get(0).geographic;
    int[] terms = layout.termPlaces();
    Window.Builder window = Window.builder(startMs, endMs, geographic, terms.length).expect(size);
    blocks.forEach(block -> block.addTo(window, terms));
    return window.build();
  }
}
