package io.driftmap.app.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What {@code values} says of one column.
 *
 * @param lowest with {@code highest}, the valid range, after the conversion of units
 * @param missing the codes for a missing value, as numbers or texts
 * @param counter whether it is a running total
 */
public record ValueRule(
    double lowest,
    double highest,
    List<String> missing,
    Optional<Flag> flag,
    Optional<Conversion> units,
    boolean counter) {
  /** A column that says whether a value may be used: by listing the good flags, or else the bad. */
  public record Flag(String column, List<String> listed, boolean good) {}

  /** A column that names each value's unit, and what a value in each is multiplied by. */
  public record Conversion(String column, Map<String, Double> factors) {}

  static ValueRule read(Section rule) {
    rule.allow("valid", "missing", "flag", "units", "counter");
    List<Double> valid =
        rule.numbers("valid").orElse(List.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    rule.check(
        "valid",
        valid.size() == 2 && valid.get(0) < valid.get(1),
        "must be the lowest and the highest value, such as [0, 2000]");
    return new ValueRule(
        valid.get(0),
        valid.get(1),
        rule.texts("missing").orElse(List.of()),
        rule.has("flag") ? Optional.of(flag(rule.section("flag"))) : Optional.empty(),
        rule.has("units") ? Optional.of(units(rule.section("units"))) : Optional.empty(),
        rule.flag("counter").orElse(false));
  }

  private static Flag flag(Section flag) {
    flag.allow("column", "good", "bad");
    flag.check(
        "bad",
        !(flag.has("good") && flag.has("bad")),
        "cannot stand beside good; list one or the other");
    return new Flag(
        column(flag),
        flag.texts("good")
            .or(() -> flag.texts("bad"))
            .filter(listed -> !listed.isEmpty())
            .orElseThrow(() -> flag.missing("good", "[V]")),
        flag.has("good"));
  }

  private static Conversion units(Section units) {
    units.allow("column", "factors");
    Section given = units.section("factors");
    if (given.keys().isEmpty()) {
      throw units.missing("factors", "{ug/m3: 1, ppb: 1.88}");
    }
    Map<String, Double> factors = new TreeMap<>();
    for (String unit : given.keys()) {
      factors.put(
          unit,
          given
              .number(unit)
              .filter(factor -> factor > 0)
              .orElseThrow(() -> given.wrong(unit, "must be a factor above 0")));
    }
    return new Conversion(column(units), factors);
  }

  private static String column(Section section) {
    return section.text("column").orElseThrow(() -> section.missing("column", "COLUMN"));
  }
}
