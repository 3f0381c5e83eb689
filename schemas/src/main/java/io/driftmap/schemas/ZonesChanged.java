package io.driftmap.schemas;

import java.util.List;

/**
 * The zones of sensors that behave alike split, merged or moved.
 *
 * @param sensors the first of the sensors that are now in another zone
 * @param sensorCount how many those are in all
 */
public record ZonesChanged(
    Change change,
    List<Zone> before,
    List<Zone> after,
    List<String> sensors,
    int sensorCount,
    String summary)
    implements EventData {
  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.zones.changed";

  public ZonesChanged {
    before = List.copyOf(before);
    after = List.copyOf(after);
    sensors = List.copyOf(sensors);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** Whether there are more zones, fewer, or as many with other members. */
  public enum Change implements Labelled {
    SPLIT,
    MERGED,
    MOVED
  }

  /** A zone, whose id lasts as long as it does. */
  public record Zone(int id, int sensorCount) {}
}
