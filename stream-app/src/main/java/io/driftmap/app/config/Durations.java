package io.driftmap.app.config;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people write them: {@code 500ms}, {@code 72h}, {@code 1h30m} or {@code PT1H}. */
public final class Durations {
  private static final Pattern PART = Pattern.compile("\\G(\\d{1,9}(?:\\.\\d+)?) *(ms|[smhdw]) *");
  private static final List<String> UNITS = List.of("ms", "s", "m", "h", "d", "w");
  private static final long[] MILLIS = {1, 1000, 60_000, 3_600_000, 86_400_000, 604_800_000};
  private static final Duration LONGEST = Duration.ofDays(200 * 366);

  private Durations() {}

  /** The duration, unless the text is none, is negative, or exceeds two centuries. */
  public static Optional<Duration> parse(String text) {
    return (text.startsWith("P") ? iso(text) : parts(text))
        .filter(duration -> !duration.isNegative() && duration.compareTo(LONGEST) <= 0);
  }

  /** The duration in the largest unit, up to days, that divides it. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    int unit = UNITS.indexOf(millis == 0 ? "s" : "d");
    while (millis % MILLIS[unit] != 0) {
      unit--;
    }
    return millis / MILLIS[unit] + UNITS.get(unit);
  }

  private static Optional<Duration> parts(String text) {
    Matcher part = PART.matcher(text);
    double millis = 0;
    int end = 0;
    while (part.find()) {
      millis += Double.parseDouble(part.group(1)) * MILLIS[UNITS.indexOf(part.group(2))];
      end = part.end();
    }
    return text.equals("0") || (end > 0 && end == text.length())
        ? Optional.of(Duration.ofMillis(Math.round(millis)))
        : Optional.empty();
  }

  private static Optional<Duration> iso(String text) {
    try {
      return Optional.of(Duration.parse(text));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
