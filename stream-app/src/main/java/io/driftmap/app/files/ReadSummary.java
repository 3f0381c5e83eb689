package io.driftmap.app.files;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** How many rows were read, and what was wrong with some. */
public final class ReadSummary {
  private static final int EXAMPLES = 3;

  /** What can be wrong with a row. The first few make it useless. */
  enum Fault {
    CELLS("skipped, not a row of the table"),
    RECORD("skipped, not an observation"),
    STATION("skipped, not in the station file"),
    TIME("skipped for their time"),
    PLACE("skipped for their coordinates"),
    NAME("skipped for their sensor or network"),
    INCOMPLETE("incomplete"),
    WORD("words in numeric columns, taken as missing; declare them in file.missing");

    private final String words;

    Fault(String words) {
      this.words = words;
    }

    boolean skips() {
      return compareTo(INCOMPLETE) < 0;
    }
  }

  private final Map<Fault, Long> counts = new EnumMap<>(Fault.class);
  private final Map<Fault, List<String>> examples = new EnumMap<>(Fault.class);
  private final List<String> warnings = new ArrayList<>();
  private long rows;
  private long observations;

  ReadSummary() {}

  /** The rows in the files, skipped ones included. */
  public long rows() {
    return rows;
  }

  /** The rows that gave no observation. */
  public long skipped() {
    return counts.entrySet().stream()
        .filter(e -> e.getKey().skips())
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /** The observations that the rows made; in long form, fewer than the rows. */
  public long observations() {
    return observations;
  }

  /** The account for standard error: the totals, each reason with its first lines, and warnings. */
  public List<String> lines() {
    long incomplete = counts.getOrDefault(Fault.INCOMPLETE, 0L);
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s rows read: %s used, %s incomplete, %s skipped"
            .formatted(rows, rows - skipped() - incomplete, incomplete, skipped()));
    examples.forEach(
        (fault, first) -> {
          lines.add("  " + counts.get(fault) + " " + fault.words + ":");
          first.forEach(example -> lines.add("    " + example));
        });
    warnings.forEach(warning -> lines.add("warning: " + warning));
    return lines;
  }

  void countRow() {
    rows++;
  }

  void countObservation() {
    observations++;
  }

  void note(Fault fault, String file, long line, String problem) {
    if (counts.merge(fault, 1L, Long::sum) <= EXAMPLES) {
      examples
          .computeIfAbsent(fault, unused -> new ArrayList<>())
          .add(file + ", line " + line + ": " + problem);
    }
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** The first row that was skipped for the commonest reason. */
  String usualSkip() {
    Fault usual =
        counts.entrySet().stream()
            .filter(e -> e.getKey().skips())
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    return examples.getOrDefault(usual, List.of("")).get(0);
  }
}
