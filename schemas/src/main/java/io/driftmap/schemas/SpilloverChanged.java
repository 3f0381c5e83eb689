package io.driftmap.schemas;

/**
 * The lag changed, or a slope began or ceased to differ across quantiles.
 *
 * @param before the lag's mean over the quantiles; or else the slope at the highest quantile less
 *     that at the lowest
 */
public record SpilloverChanged(
    String term, Change change, double before, double after, String summary) implements EventData {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.spillover.changed";

  @Override
  public String type() {
    return TYPE;
  }

  /** Whether the lag moved, or the slopes at the quantiles parted or came together. */
  public enum Change implements Labelled {
    LAG,
    DIVERGED,
    CONVERGED
  }
}
