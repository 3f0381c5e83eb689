package io.driftmap.app.monitor.incident;

import io.driftmap.schemas.EventData;
import java.util.List;

/** An event's data, and the responses that it is to name. */
public record Told(EventData data, List<String> responses) {
  /** About the network as a whole. */
  public static Told of(EventData data) {
    return new Told(data, List.of());
  }
}
