package io.driftmap.app.files;

import java.util.ArrayList;
import java.util.List;

/** How many rows were read, and what was wrong with some. */
public final class ReadSummary {
  private static final int EXAMPLES = 5;

  private long rows;
  private final Faults skipped = new Faults();
  private final Faults strayWords = new Faults();

  ReadSummary() {}

  /** The rows in the files, skipped ones included. */
  public long rows() {
    return rows;
  }

  /** The rows that gave no observation. */
  public long skipped() {
    return skipped.count;
  }

  /** Lines for standard error; none if every row was sound. */
  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    skipped.describe("rows skipped", lines);
    strayWords.describe("words in numeric columns, taken as missing", lines);
    return lines;
  }

  void countRow() {
    rows++;
  }

  void skip(Source source, long line, String problem) {
    skipped.add(source, line, problem);
  }

  void strayWord(Source source, long line, String problem) {
    strayWords.add(source, line, problem);
  }

  String firstSkip() {
    return skipped.examples.get(0);
  }

  private static final class Faults {
    private final List<String> examples = new ArrayList<>();
    private long count;

    void add(Source source, long line, String problem) {
      if (count++ < EXAMPLES) {
        examples.add(source.name() + ", line " + line + ": " + problem);
      }
    }

    void describe(String what, List<String> lines) {
      if (count > 0) {
        lines.add("warning: " + what + ": " + count);
        examples.forEach(example -> lines.add("  " + example));
      }
    }
  }
}
