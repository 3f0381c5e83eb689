package io.driftmap.app.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Comma-separated values under a header row. */
final class CsvTable implements Table {
  private final CsvReader<CsvRecord> csv;
  private final Iterator<CsvRecord> records;
  private List<String> header = List.of();

  CsvTable(Reader text) {
    csv = CsvReader.builder().allowExtraFields(true).allowMissingFields(true).ofCsvRecord(text);
    records = csv.iterator();
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        List<String> cells = record.getFields().stream().map(String::strip).toList();
        if (cells.stream().allMatch(String::isEmpty)) {
          continue;
        }
        if (!header.isEmpty()) {
          return row(record.getStartingLineNumber(), cells);
        }
        header = cells;
      }
      return null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      throw new IOException("it is not CSV: " + e.getMessage(), e);
    }
  }

  private Row row(long line, List<String> cells) {
    boolean fits =
        cells.size() >= header.size()
            && cells.subList(header.size(), cells.size()).stream().allMatch(String::isEmpty);
    return fits
        ? new Cells(line, header, cells)
        : new Broken(line, "it has " + cells.size() + " cells, and the header " + header.size());
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
