package io.driftmap.schemas;

import java.time.Instant;
import java.util.List;

/**
 * A change that a monitor reports. Nothing in it depends on the wall clock, the host or the run.
 *
 * @param id a hash of everything else in the event
 * @param source the monitor, as {@code /driftmap/<name>}
 * @param subject the network
 * @param time the end of the hop that raised it
 * @param responses those that it is about, which its JSON has in {@code data}. Empty if it concerns
 *     the network as a whole, or the network has only one
 */
public record Event(
    String id,
    String source,
    String subject,
    Instant time,
    EventData data,
    List<String> responses) {
  public Event {
    responses = List.copyOf(responses);
  }

  /** One that names no response. */
  public Event(String id, String source, String subject, Instant time, EventData data) {
    this(id, source, subject, time, data, List.of());
  }

  /** The event that the monitor of this name raises, with its id derived from its content. */
  public static Event of(String monitor, String network, Instant time, EventData data) {
    return of(monitor, network, time, data, List.of());
  }

  /** The same, about these responses. Only an incident's own event may have several. */
  public static Event of(
      String monitor, String network, Instant time, EventData data, List<String> responses) {
    Event unnamed = new Event("", "/driftmap/" + monitor, network, time, data, responses);
    return new Event(EventCodec.hash(unnamed), unnamed.source, network, time, data, responses);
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
