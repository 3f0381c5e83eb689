package io.driftmap.app.config;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** The texts that instruments write in place of a number. */
public final class Notation {
  private static final Set<String> NOT_DETECTED =
      Set.of(
          "nd",
          "n.d.",
          "n.d",
          "bdl",
          "bld",
          "<dl",
          "<lod",
          "<loq",
          "<mdl",
          "not detected",
          "non-detect");

  private static final List<String> COMPASS =
      List.of(
          "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW",
          "NW", "NNW");

  private Notation() {}

  /**
   * The number for a reading beyond what the instrument measures, or NaN for any other text: half
   * the limit for {@code <0.5}, as is usual; 0 for {@code ND}; and the limit for {@code >500}.
   *
   * @param number reads the limit, and gives NaN for what is no number
   */
  public static double censored(String text, ToDoubleFunction<String> number) {
    if (NOT_DETECTED.contains(text.strip().toLowerCase(Locale.ROOT))) {
      return 0;
    }
    String limit = limit(text);
    if (limit.isEmpty()) {
      return Double.NaN;
    }
    double value = number.applyAsDouble(limit);
    return value > 0 && "<≤".indexOf(text.strip().charAt(0)) >= 0 ? value / 2 : value;
  }

  /** What follows the sign in a text such as {@code <0.5}; empty if it has none. */
  private static String limit(String text) {
    String bare = text.strip();
    return bare.isEmpty() || "<>≤≥".indexOf(bare.charAt(0)) < 0
        ? ""
        : bare.substring(bare.startsWith("=", 1) ? 2 : 1).strip();
  }

  /** The degrees of a compass point such as {@code NNW}, or NaN. */
  public static double bearing(String text) {
    int point = COMPASS.indexOf(text.strip().toUpperCase(Locale.ROOT));
    return point < 0 ? Double.NaN : point * 360.0 / COMPASS.size();
  }
}
