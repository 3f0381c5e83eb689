package io.driftmap.app.files.cell;

import static io.driftmap.app.files.cell.TimePart.CLOCK;
import static io.driftmap.app.files.cell.TimePart.DAY;
import static io.driftmap.app.files.cell.TimePart.DAY_OF_YEAR;
import static io.driftmap.app.files.cell.TimePart.HOUR;
import static io.driftmap.app.files.cell.TimePart.MINUTE;
import static io.driftmap.app.files.cell.TimePart.MONTH;
import static io.driftmap.app.files.cell.TimePart.OTHER;
import static io.driftmap.app.files.cell.TimePart.SECOND;
import static io.driftmap.app.files.cell.TimePart.YEAR;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Joins a time's columns into one text. One row cannot show whether "2024 12 30" ends in a day or
 * in 00:30, so the columns' names decide, and then all of their cells.
 */
public final class SplitTime {
  private static final Pattern NUMBER = Pattern.compile("(\\d{1,8})(?:[.,](\\d+))?");
  private static final Pattern MIDNIGHT = Pattern.compile("[ T]0?0:00(:00(\\.0+)?)?$");
  private static final Pattern GROUPED = Pattern.compile("\\d{1,3}[ '\\u00a0\\u202f\\u2019]\\d{3}");
  private static final int DAY_SECONDS = 86_400;

  /** What the numbers of one column show. A few stray cells, such as a total, change nothing. */
  private static final class NumberCounts {
    private static final int[] LIMITS = {12, 24, 31, 366, 1799, 2200};

    private final long[] above = new long[LIMITS.length];
    private long count;
    private long ofThreeDigits;
    private long ofFiveDigits;
    private long belowOne;
    private long decimals;

    void add(Matcher number, double value) {
      String fraction = number.group(2);
      count++;
      for (int at = 0; at < LIMITS.length; at++) {
        above[at] += value >= LIMITS[at] + 1 ? 1 : 0;
      }
      ofThreeDigits += number.group(1).length() >= 3 ? 1 : 0;
      ofFiveDigits += number.group(1).length() >= 5 ? 1 : 0;
      belowOne += value < 1 ? 1 : 0;
      decimals += fraction != null && (fraction.length() != 2 || fraction.charAt(0) > '5') ? 1 : 0;
    }

    /** The limit is one of {@link #LIMITS}. */
    boolean exceed(int limit) {
      return isUsual(above[Arrays.binarySearch(LIMITS, limit)]);
    }

    boolean isUsual(long cells) {
      return 20 * cells > count;
    }
  }

  private final List<String> names;
  private final List<TimePart> named;
  private final List<NumberCounts> figures;
  private List<TimePart> parts;
  private List<String> lastCells = List.of();
  private String lastText = "";

  public SplitTime(List<String> names) {
    this.names = names;
    this.named = TimePart.of(names);
    this.parts = named;
    this.figures = names.stream().map(name -> new NumberCounts()).toList();
  }

  /** Takes in a row's cells as evidence. */
  public void add(List<String> cells) {
    if (cells.size() < 2 || cells.contains("")) {
      return;
    }
    for (int at = 0; at < cells.size(); at++) {
      String cell = ungrouped(cells.get(at));
      Matcher number = NUMBER.matcher(cell);
      if (number.matches()) {
        figures.get(at).add(number, Numbers.readEither(cell));
      }
    }
    parts = settle();
    lastCells = List.of();
  }

  /** Whether the date's order is known from its columns, and need not be found from the dates. */
  public boolean isOrdered() {
    return parts.contains(YEAR) && (parts.contains(DAY_OF_YEAR) || parts.contains(MONTH));
  }

  /** A row's time, by the evidence so far. */
  public String text(List<String> cells) {
    if (cells.size() < 2) {
      return cells.isEmpty() ? "" : cells.get(0);
    }
    if (!cells.equals(lastCells)) {
      lastCells = cells;
      lastText =
          cells.stream().allMatch(String::isEmpty)
              ? ""
              : join(cells.stream().map(SplitTime::ungrouped).toList());
    }
    return lastText;
  }

  private List<TimePart> settle() {
    List<TimePart> settled = new ArrayList<>(named);
    NumberCounts first = figures.get(0);
    if (!named.contains(YEAR)
        && named.get(0) == OTHER
        && first.exceed(1799)
        && !first.exceed(2200)) {
      settled.set(0, YEAR);
    }
    int next = settled.indexOf(YEAR) + 1;
    if (next == 0 || next == named.size() || named.contains(MONTH) || named.contains(DAY_OF_YEAR)) {
      return settled;
    }
    NumberCounts after = figures.get(next);
    boolean onlyDay = named.get(next) == DAY && !settled.contains(OTHER);
    // No month exceeds 12, and no day of a month 31.
    boolean noMonth =
        after.exceed(next == 1 ? 12 : 31)
            || after.isUsual(after.ofThreeDigits)
            || (next == 1 && named.size() == 3 && figures.get(2).exceed(31));
    if (onlyDay
        || ((named.get(next) == OTHER || named.get(next) == DAY)
            && noMonth
            && !after.exceed(366))) {
      settled.set(next, DAY_OF_YEAR);
    }
    return settled;
  }

  private String join(List<String> cells) {
    List<Integer> rest = new ArrayList<>(IntStream.range(0, cells.size()).boxed().toList());
    String date;
    try {
      date = isOrdered() ? orderedDate(cells, rest) : writtenDate(cells, rest);
    } catch (DateTimeException | NumberFormatException noDate) {
      // Commas keep the cells from being read in some other way.
      return String.join(",", cells);
    }
    rest.sort(Comparator.comparing(at -> parts.get(at) == CLOCK ? HOUR : parts.get(at)));
    boolean alone = rest.size() == 1 || (rest.size() > 1 && figures.get(rest.get(1)).count == 0);
    StringBuilder text = new StringBuilder(date);
    for (int at : rest) {
      text.append(' ')
          .append(alone && at == rest.get(0) ? clock(at, cells.get(at)) : whole(cells.get(at)));
    }
    return text.toString().strip();
  }

  private String orderedDate(List<String> cells, List<Integer> rest) {
    int year = TimeText.year(Integer.parseInt(whole(take(YEAR, cells, rest))));
    if (parts.contains(MONTH) && (parts.contains(DAY) || !parts.contains(DAY_OF_YEAR))) {
      String month = whole(take(MONTH, cells, rest));
      boolean unnamedDay = !parts.contains(DAY) && parts.contains(OTHER);
      String day =
          unnamedDay || parts.contains(DAY) ? take(unnamedDay ? OTHER : DAY, cells, rest) : "1";
      return year + "-" + month + "-" + whole(day);
    }
    double day = Numbers.readEither(take(DAY_OF_YEAR, cells, rest));
    LocalDate date = LocalDate.ofYearDay(year, (int) day);
    return rest.isEmpty() ? date + " " + clockOf(day % 1 * DAY_SECONDS) : date.toString();
  }

  /** The date as its one column, or its three, have it. */
  private String writtenDate(List<String> cells, List<Integer> rest) {
    Set<TimePart> clock = Set.of(CLOCK, HOUR, MINUTE, SECOND);
    // A first column called "time" may be the date, with the hour beside it.
    int first =
        clock.contains(parts.get(0))
                && !clock.contains(parts.get(1))
                && !TimeReader.isDate(cells.get(0))
            ? 1
            : 0;
    String date = MIDNIGHT.matcher(cells.get(first)).replaceFirst("");
    if (names.get(first).toLowerCase(Locale.ROOT).contains("yymmdd") && date.matches("\\d{6}")) {
      date = TimeText.year(Integer.parseInt(date.substring(0, 2))) + date.substring(2);
    }
    int width = TimeReader.isDate(date) ? 1 : Math.min(3, cells.size() - first);
    rest.subList(first, first + width).clear();
    return width == 1 ? date : String.join(" ", cells.subList(first, first + width));
  }

  /** A time of day that one column holds, which may have lost its leading zeros. */
  private String clock(int at, String cell) {
    NumberCounts column = figures.get(at);
    if (!NUMBER.matcher(cell).matches()) {
      return cell;
    }
    double value = Numbers.readEither(cell);
    boolean packed =
        column.isUsual(column.ofThreeDigits)
            || column.exceed(24)
            || names.get(at).matches("(?i).*hh:?mm.*");
    if (packed) {
      String digits = whole(cell);
      int width =
          column.isUsual(column.ofFiveDigits) || names.get(at).matches("(?i).*mm:?ss.*") ? 6 : 4;
      return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }
    if (column.isUsual(column.decimals)) {
      boolean ofDay = !column.isUsual(column.count - column.belowOne) && parts.get(at) != HOUR;
      return clockOf(value * (ofDay ? DAY_SECONDS : 3600));
    }
    return cell.replace(',', '.');
  }

  private String take(TimePart part, List<String> cells, List<Integer> rest) {
    int at = parts.indexOf(part);
    rest.removeIf(one -> one == at);
    return cells.get(at);
  }

  private static String clockOf(double seconds) {
    long round = Math.round(seconds);
    return round / 3600 + ":" + round / 60 % 60 + ":" + round % 60;
  }

  /** A spreadsheet may show a year or a clock as 2 024 or 1 800. */
  public static String ungrouped(String cell) {
    return GROUPED.matcher(cell).matches() ? cell.replaceAll("\\D", "") : cell;
  }

  /** Without the ".0" that a column of floating-point numbers gives. */
  private static String whole(String cell) {
    return cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
  }
}
