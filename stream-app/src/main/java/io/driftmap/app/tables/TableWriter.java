package io.driftmap.app.tables;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes a table row by row, in bounded memory. */
interface TableWriter extends Closeable {
  void add(@Nullable Object... cells) throws IOException;
}
