package io.driftmap.schemas;

import java.util.List;

/**
 * A coefficient's curve changed over a range of the regime.
 *
 * @param ranges one for each regime variable
 * @param before the mean coefficient over that range before the change
 */
public record CurveChanged(
    String term, List<Range> ranges, double before, double after, String summary)
    implements EventData {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.curve.changed";

  public CurveChanged {
    ranges = List.copyOf(ranges);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** The values of a regime variable over which the curve changed. */
  public record Range(String regime, double from, double to) {}
}
