package io.driftmap.app.files;

import io.driftmap.app.config.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
    CODE("values left out as a code for missing"),
    FLAG("values left out for their flag"),
    UNIT("values left out for an unknown unit"),
    RANGE("values left out as outside their valid range"),
    WORD("words in numeric columns, taken as missing; declare them in file.missing");

    private final String words;

    Fault(String words) {
      this.words = words;
    }

    static Fault of(Values.Cause cause) {
      return switch (cause) {
        case MISSING -> CODE;
        case FLAG -> FLAG;
        case UNIT -> UNIT;
        case RANGE -> RANGE;
      };
    }

    boolean skips() {
      return compareTo(INCOMPLETE) < 0;
    }
  }

  private final Map<Fault, Long> counts = new EnumMap<>(Fault.class);
  private final Map<Fault, List<String>> examples = new EnumMap<>(Fault.class);
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, Long> lacking = new TreeMap<>();
  private long rows;
  private long observations;
  private long replaced;
  private String joined = "";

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
        "%s rows read: %s used, %s incomplete, %s skipped%s%s"
            .formatted(
                rows,
                rows - skipped() - incomplete - replaced,
                incomplete,
                skipped(),
                replaced == 0 ? "" : ", " + replaced + " replaced",
                joined));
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

  void countReplaced(long count) {
    replaced += count;
  }

  /** Says that the rows were those of a long form. */
  void joined(long incomplete) {
    joined = "; they make %s readings, %s incomplete".formatted(observations, incomplete);
  }

  void countLacking(String column) {
    lacking.merge(column, 1L, Long::sum);
  }

  /** Whether so many lost rows are more than a file's usual blemishes. */
  boolean isLargeShare(long count) {
    return count > 2 && 10 * count >= rows;
  }

  String share(long count) {
    return "%s of %s rows (%s%%)"
        .formatted(count, rows, Math.round(100.0 * (double) count / (double) rows));
  }

  /** Warns if a large share of the rows was skipped, or most are incomplete. */
  void warnOfLosses() {
    if (isLargeShare(skipped())) {
      warn(share(skipped()) + " were skipped, most like " + usualSkip());
    }
    long incomplete = counts.getOrDefault(Fault.INCOMPLETE, 0L);
    if (isLargeShare(incomplete) && 2 * incomplete > rows) {
      warn(
          "%s are incomplete, most for lack of %s; check that column, or take it out of the model"
              .formatted(
                  share(incomplete),
                  Collections.max(lacking.entrySet(), Map.Entry.comparingByValue()).getKey()));
    }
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
