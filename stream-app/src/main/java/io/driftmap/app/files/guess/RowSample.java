package io.driftmap.app.files.guess;

import io.driftmap.app.config.FileFormat;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.Notation;
import io.driftmap.app.files.cell.Numbers;
import io.driftmap.app.files.cell.ValueColumn;
import io.driftmap.app.files.table.Names;
import io.driftmap.app.files.table.Source;
import io.driftmap.app.files.table.Table;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Some files' column names, and a sample of rows drawn evenly from all of them. */
final class RowSample {
  private static final int ROWS = 20_000;

  final List<Source> sources;

  /** The first, which stands for all in their format. */
  final Source source;

  final List<Map<String, String>> rows = new ArrayList<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Random random = new Random(1);
  private String unread = "";
  private long seen;
  private boolean observations;

  RowSample(List<Path> files, FileFormat format) {
    sources = files.stream().map(file -> Source.open(file, format, List.of())).toList();
    source = sources.get(0);
    for (Source one : sources) {
      long before = seen;
      String stem = one.constants().getOrDefault(Source.FILE_NAME, "");
      one.forEachRow(false, share -> {}, row -> take(row, stem));
      if (seen == before) {
        throw new InputException(
            one.name()
                + (unread.isEmpty()
                    ? ": no rows; give CSV with a header row, or JSON Lines"
                    : ": no row is usable: " + unread));
      }
    }
  }

  /** Gives columns other names, which keep their places. */
  void rename(Map<String, String> given) {
    List<String> renamed = names.stream().map(name -> given.getOrDefault(name, name)).toList();
    names.clear();
    names.addAll(renamed);
    rows.forEach(row -> given.forEach((old, name) -> row.put(name, row.getOrDefault(old, ""))));
  }

  /** Whether nine in ten of a column's first cells pass. */
  boolean mostly(String name, Predicate<String> test) {
    List<String> first = cells(name).limit(200).toList();
    return first.stream().filter(test).count() > 0.9 * first.size();
  }

  /** How many different combinations of these columns the rows have. */
  long distinct(List<String> columns) {
    return rows.stream().map(row -> columns.stream().map(row::get).toList()).distinct().count();
  }

  /** Whether the file holds observation records, which need no columns named. */
  boolean holdsObservations() {
    return observations;
  }

  List<String> names() {
    return List.copyOf(names);
  }

  /**
   * The column that the earliest of these patterns matches, in lower case and with blanks for _.
   */
  Optional<String> column(String... patterns) {
    return first(names(), patterns);
  }

  /** The same, or else such a name in the title rows. */
  Optional<String> columnOrTitle(String... patterns) {
    return column(patterns).or(() -> first(List.copyOf(source.constants().keySet()), patterns));
  }

  /** A column's cells that are not missing. */
  Stream<String> cells(String name) {
    return rows.stream()
        .map(row -> row.getOrDefault(name, ""))
        .filter(cell -> !Numbers.isMissing(cell));
  }

  ValueColumn profile(Stream<String> cells) {
    ValueColumn column = new ValueColumn();
    cells.forEach(column::add);
    return column;
  }

  private static Optional<String> first(List<String> among, String... patterns) {
    return Stream.of(patterns)
        .flatMap(pattern -> among.stream().filter(name -> Names.loose(name).matches(pattern)))
        .findFirst();
  }

  private void take(Table.Row row, String file) {
    if (row instanceof Table.Broken broken && unread.isEmpty()) {
      unread = "line " + row.line() + ": " + broken.problem();
    }
    long slot = seen < ROWS ? seen : random.nextLong(seen + 1);
    Map<String, String> cells = slot < ROWS ? cells(row) : Map.of();
    if (slot >= ROWS || !cells.isEmpty()) {
      seen++;
    }
    if (!cells.isEmpty()) {
      names.addAll(cells.keySet());
      cells.put(Source.FILE_NAME, file);
      if (slot == rows.size()) {
        rows.add(cells);
      } else {
        rows.set((int) slot, cells);
      }
    }
  }

  private Map<String, String> cells(Table.Row row) {
    Map<String, String> cells = new LinkedHashMap<>();
    if (row instanceof Table.Cells table) {
      for (int at = 0; at < table.names().size(); at++) {
        cells.putIfAbsent(table.names().get(at), table.cells().get(at));
      }
      cells.remove("");
    } else if (row instanceof Table.Message message) {
      try {
        Observation record =
            ObservationCodec.decode(message.json().getBytes(StandardCharsets.UTF_8));
        new TreeMap<>(record.numbers()).forEach((name, value) -> cells.put(name, value.toString()));
        record
            .labels()
            .forEach(
                (name, text) -> {
                  if (!Double.isNaN(Notation.censored(text, Numbers::readEither))) {
                    cells.put(name, text);
                  }
                });
        observations = true;
      } catch (BadObservationException reportedWhenItIsRead) {
        return cells;
      }
    }
    return cells;
  }
}
