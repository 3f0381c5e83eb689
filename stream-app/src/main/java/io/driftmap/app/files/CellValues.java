package io.driftmap.app.files;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a cell's text means. */
final class CellValues {
  private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null");

  /** Narrower than Java's own syntax, which takes "1f" and "2d" for numbers. */
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+");

  private CellValues() {}

  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** The cell's number, with 1 and 0 for true and false; or NaN if it holds no finite one. */
  static double number(String cell) {
    if (NUMBER.matcher(cell).matches()) {
      double number = Double.parseDouble(cell);
      return Double.isFinite(number) ? number : Double.NaN;
    }
    return cell.equalsIgnoreCase("true") ? 1 : cell.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }
}
