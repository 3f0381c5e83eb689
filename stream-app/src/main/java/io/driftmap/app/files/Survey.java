package io.driftmap.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.config.InputException;
import io.driftmap.app.config.Spelling;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationCodec;
import io.driftmap.schemas.ObservationFields;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A first pass over the files. It finds a missing column before any row is used, and decides from
 * whole columns which hold text, so that neither row order nor a stray word can change that.
 */
final class Survey {
  private static final int NAMES_SHOWN = 30;

  private final Needs needs;
  private final Map<String, Long> wordsLessNumbers = new HashMap<>();
  private Set<String> names = new LinkedHashSet<>();
  private List<String> header = List.of();

  private Survey(Needs needs) {
    this.needs = needs;
  }

  /** The value columns in which words outnumber numbers. */
  static Set<String> textColumns(List<Source> sources, Needs needs) {
    Survey survey = new Survey(needs);
    sources.forEach(survey::scan);
    return survey.wordsLessNumbers.entrySet().stream()
        .filter(column -> column.getValue() > 0)
        .map(Map.Entry::getKey)
        .collect(Collectors.toUnmodifiableSet());
  }

  private void scan(Source source) {
    names = new LinkedHashSet<>();
    header = List.of();
    source.forEachRow(
        row -> {
          if (row instanceof Table.Cells cells) {
            count(source, cells);
          } else if (row instanceof Table.Message message) {
            noteValues(message);
          }
        });
    if (!header.isEmpty()) {
      needs.placeColumns().forEach((column, key) -> require(source, column, key));
    }
    if (!names.isEmpty()) {
      needs.valueColumns().forEach((column, key) -> require(source, column, key));
    }
  }

  private void count(Source source, Table.Cells row) {
    if (!row.names().equals(header)) {
      header = row.names();
      names.addAll(header);
      for (String name : header) {
        if (needs.names(name) && Collections.frequency(header, name) > 1) {
          throw new InputException(
              source.name() + ": two columns are called " + name + "; rename one");
        }
      }
    }
    for (int i = 0; i < header.size(); i++) {
      String cell = row.cells().get(i);
      if (needs.keeps(header.get(i)) && !CellValues.isMissing(cell)) {
        wordsLessNumbers.merge(
            header.get(i), Double.isNaN(CellValues.number(cell)) ? 1L : -1L, Long::sum);
      }
    }
  }

  private void noteValues(Table.Message message) {
    if (!names.containsAll(needs.valueColumns().keySet())) {
      try {
        Observation observation = ObservationCodec.decode(message.json().getBytes(UTF_8));
        observation.numbers().keySet().stream().sorted().forEach(names::add);
        observation.labels().keySet().stream().sorted().forEach(names::add);
      } catch (BadObservationException reportedByTheSecondPass) {
        return;
      }
    }
  }

  private void require(Source source, String column, String key) {
    if (!names.contains(column)) {
      throw new InputException(
          "%s has no column \"%s\", which %s names in %s; did you mean %s? Its columns are %s"
              .formatted(
                  source.name(),
                  column,
                  key,
                  needs.origin(),
                  ObservationFields.quote(Spelling.nearest(column, List.copyOf(names))),
                  names.stream()
                      .limit(NAMES_SHOWN)
                      .map(ObservationFields::quote)
                      .collect(Collectors.joining(", "))));
    }
  }
}
