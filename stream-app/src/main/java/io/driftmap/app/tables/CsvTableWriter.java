package io.driftmap.app.tables;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.driftmap.app.fit.FieldExport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RFC 4180 in UTF-8, with times in ISO 8601 and nothing for what is missing. */
final class CsvTableWriter implements TableWriter {
  private final CsvWriter out;

  /** Rows come by time, and spelling one is most of the work. */
  private Instant time = Instant.EPOCH;

  private String timeText = time.toString();

  CsvTableWriter(Path file, List<TableColumn> columns) throws IOException {
    out = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file);
    out.writeRecord(columns.stream().map(TableColumn::name).toList());
  }

  @Override
  public void add(@Nullable Object... cells) {
    String[] texts = new String[cells.length];
    Arrays.setAll(texts, at -> text(cells[at]));
    out.writeRecord(texts);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private String text(@Nullable Object cell) {
    if (cell instanceof Instant next) {
      timeText = next.equals(time) ? timeText : next.toString();
      time = next;
      return timeText;
    }
    return TableColumn.isMissing(cell)
        ? ""
        : cell instanceof String words ? FieldExport.asText(words) : String.valueOf(cell);
  }
}
