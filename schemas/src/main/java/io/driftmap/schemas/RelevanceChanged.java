package io.driftmap.schemas;

import java.util.List;

/**
 * A term began or ceased to matter in a region.
 *
 * @param before the region's median coefficient before the change
 * @param sensors the first of the region's sensors
 * @param sensorCount how many those are in all
 */
public record RelevanceChanged(
    String term,
    Change change,
    double before,
    double after,
    List<String> sensors,
    int sensorCount,
    String summary)
    implements EventData {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.relevance.changed";

  public RelevanceChanged {
    sensors = List.copyOf(sensors);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** Whether the term began or ceased to matter. */
  public enum Change implements Labelled {
    BEGAN,
    CEASED
  }
}
