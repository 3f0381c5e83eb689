package io.driftmap.app.config;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What people call the columns, and their units. Summaries and pages use them; fields never do. */
public record Labels(Map<String, Label> columns) {
  public static final Labels NONE = new Labels(Map.of());

  private static final int LONGEST = 100;

  /**
   * One column's.
   *
   * @param unit empty if it has none
   */
  public record Label(String name, String unit) {}

  static Labels read(Section given, List<String> known) {
    Section labels = given.withLagsRejoined();
    labels.allow(known.toArray(String[]::new));
    Map<String, Label> columns = new TreeMap<>();
    for (String column : labels.keys()) {
      Label label =
          labels.isText(column)
              ? new Label(labels.text(column).orElseThrow(), "")
              : read(labels.section(column), column);
      labels.check(
          column,
          (label.name + label.unit).matches("\\P{Cc}{1," + LONGEST + "}"),
          "must be one line of at most " + LONGEST + " characters");
      columns.put(column, label);
    }
    return new Labels(Collections.unmodifiableMap(columns));
  }

  public String name(String column) {
    Label label = columns.get(column);
    return label == null ? column : label.name;
  }

  /** The column's unit after a space, to follow a figure; or nothing. */
  public String suffix(String column) {
    Label label = columns.get(column);
    return label == null || label.unit.isEmpty() ? "" : " " + label.unit;
  }

  private static Label read(Section label, String column) {
    label.allow("name", "unit");
    return new Label(label.text("name").orElse(column), label.text("unit").orElse(""));
  }
}
