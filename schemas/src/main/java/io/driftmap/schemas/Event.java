package io.driftmap.schemas;

import java.time.Instant;

/**
 * A change that a monitor reports. Nothing in it depends on the wall clock, the host or the run.
 *
 * @param id a hash of everything else in the event
 * @param source the monitor, as {@code /driftmap/<name>}
 * @param subject the network
 * @param time the end of the hop that raised it
 */
public record Event(String id, String source, String subject, Instant time, EventData data) {

  /** The event that the monitor of this name raises, with its id derived from its content. */
  public static Event of(String monitor, String network, Instant time, EventData data) {
    Event unnamed = new Event("", "/driftmap/" + monitor, network, time, data);
    return new Event(EventCodec.hash(unnamed), unnamed.source, network, time, data);
  }

  /** The CloudEvents type, such as {@code driftmap.coefficient.changed}. */
  public String type() {
    return data.type();
  }

  /** What happened, as a sentence. It may quote names that users chose. */
  public String summary() {
    return data.summary();
  }
}
