package io.driftmap.app.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's rows as text, whatever its format. */
interface Table extends Closeable {
  /** The next row, or null at the end. */
  @Nullable Row next() throws IOException;

  /** What a line holds. */
  sealed interface Row {
    long line();
  }

  /** A row of cells, under the names of their columns. */
  record Cells(long line, List<String> names, List<String> cells) implements Row {}

  /** A line in the format of the observations topic, which says itself where it keeps what. */
  record Message(long line, String json) implements Row {}

  /** A line that is no row. */
  record Broken(long line, String problem) implements Row {}
}
