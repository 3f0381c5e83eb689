package io.driftmap.app.tables;

import io.driftmap.schemas.Labelled;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** How a table is written. Its label is the files' ending. */
public enum TableFormat implements Labelled {
  CSV,
  PARQUET;

  /** A new file, in place of any that is there. */
  TableWriter open(Path file, List<TableColumn> columns) throws IOException {
    return this == CSV ? new CsvTableWriter(file, columns) : new ParquetTableWriter(file, columns);
  }
}
