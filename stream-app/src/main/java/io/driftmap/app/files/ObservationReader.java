package io.driftmap.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.Columns;
import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import io.driftmap.schemas.ObservationFields;
import io.driftmap.schemas.Rejection;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one reader of files: CSV or JSON Lines, gzipped or not. A row that only lacks values is still
 * an observation. Without a time column its time is the epoch.
 */
public final class ObservationReader {
  /** By time, network and sensor. */
  public static final Comparator<Observation> TIME_ORDER =
      Comparator.comparing(Observation::time)
          .thenComparing(Observation::network)
          .thenComparing(Observation::sensor);

  /** What the rows are for, which decides the columns that they need. */
  public enum Purpose {
    /** The model's columns, and a time. */
    MONITOR,
    /** As for a monitor, but every other column is kept too, for other models to use. */
    PUBLISH,
    /** The model's columns. */
    FIT,
    /**
     * Coordinates and terms only. A row that cannot be read is an error, since none may be lost.
     */
    PREDICT
  }

  private final Columns columns;
  private final Purpose purpose;
  private final Needs needs;
  private final List<Source> sources;
  private final Set<String> textColumns;

  private ObservationReader(List<Path> files, Config config, Purpose purpose) {
    this.columns = config.columns();
    this.purpose = purpose;
    needs = new Needs(config, purpose);
    sources = files.stream().map(Source::of).toList();
    textColumns = Survey.textColumns(sources, needs);
    String response = config.model().response();
    if (textColumns.contains(response)) {
      throw new InputException(
          "%s: the column \"%s\" holds text, but model.response in %s must name numbers"
              .formatted(names(), response, config.origin()));
    }
  }

  /**
   * Checks the files against the configuration.
   *
   * @throws InputException if a file or one of its columns is missing
   */
  public static ObservationReader open(List<Path> files, Config config, Purpose purpose) {
    return new ObservationReader(files, config, purpose);
  }

  /**
   * Gives the rows in the files' order.
   *
   * @throws InputException if there is no usable row
   */
  public ReadSummary read(Consumer<Observation> sink) {
    ReadSummary summary = new ReadSummary();
    for (Source source : sources) {
      source.forEachRow(
          row -> {
            summary.countRow();
            try {
              sink.accept(observation(source, row, summary));
            } catch (BadObservationException e) {
              summary.skip(source, row.line(), e.getMessage());
              if (purpose == Purpose.PREDICT) {
                throw new InputException(summary.firstSkip(), e);
              }
            }
          });
    }
    if (summary.rows() == summary.skipped()) {
      throw new InputException(
          summary.rows() == 0
              ? names() + ": no rows; give CSV with a header row, or JSON Lines"
              : "no row is usable: " + summary.firstSkip());
    }
    return summary;
  }

  /** Gives the rows by time, network and sensor. Rows that repeat all three keep their order. */
  public ReadSummary readInTimeOrder(Consumer<Observation> sink) {
    List<Observation> all = new ArrayList<>();
    ReadSummary summary = read(all::add);
    all.sort(TIME_ORDER);
    all.forEach(sink);
    return summary;
  }

  private Observation observation(Source source, Table.Row row, ReadSummary summary)
      throws BadObservationException {
    if (row instanceof Table.Message message) {
      return ObservationCodec.decode(message.json().getBytes(UTF_8));
    }
    if (row instanceof Table.Broken broken) {
      throw new BadObservationException(Rejection.Reason.MALFORMED, broken.problem());
    }
    return fromCells(source, (Table.Cells) row, summary);
  }

  private Observation fromCells(Source source, Table.Cells row, ReadSummary summary)
      throws BadObservationException {
    Map<String, Double> numbers = new HashMap<>();
    Map<String, String> labels = new HashMap<>();
    for (int i = 0; i < row.names().size(); i++) {
      String name = row.names().get(i);
      String cell = row.cells().get(i);
      if (!needs.keeps(name) || CellValues.isMissing(cell)) {
        continue;
      }
      double number = CellValues.number(cell);
      if (textColumns.contains(name)) {
        labels.put(name, cell);
      } else if (!Double.isNaN(number)) {
        numbers.put(name, number);
      } else if (needs.names(name)) {
        summary.strayWord(source, row.line(), name + " is " + ObservationFields.quote(cell));
      }
    }
    return new Observation(
        name(row, "network", columns.network(), Observation.DEFAULT_NETWORK),
        name(row, "sensor", columns.sensor(), Long.toString(summary.rows())),
        absent(row, columns.time())
            ? Instant.EPOCH
            : ObservationFields.time(cell(row, columns.time())),
        ObservationFields.location(
            coordinate(row, columns.x()), coordinate(row, columns.y()), columns.geographic()),
        numbers,
        labels);
  }

  private String name(Table.Cells row, String field, @Nullable String column, String otherwise)
      throws BadObservationException {
    return absent(row, column) ? otherwise : ObservationFields.name(field, cell(row, column));
  }

  private boolean absent(Table.Cells row, @Nullable String column) {
    return column == null || (purpose == Purpose.PREDICT && cell(row, column).isEmpty());
  }

  private static double coordinate(Table.Cells row, @Nullable String column)
      throws BadObservationException {
    String cell = cell(row, column);
    double coordinate = CellValues.number(cell);
    if (Double.isNaN(coordinate)) {
      throw new BadObservationException(
          Rejection.Reason.INVALID,
          "the coordinate " + column + " is " + ObservationFields.quote(cell) + ", not a number");
    }
    return coordinate;
  }

  private static String cell(Table.Cells row, @Nullable String column) {
    int index = row.names().indexOf(column);
    return index < 0 ? "" : row.cells().get(index);
  }

  private String names() {
    return sources.stream().map(Source::name).collect(Collectors.joining(", "));
  }
}
