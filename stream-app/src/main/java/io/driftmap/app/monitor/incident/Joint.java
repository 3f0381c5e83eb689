package io.driftmap.app.monitor.incident;

import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Severity;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One happening in several responses: at most one incident of each. Stored by its fields' names.
 */
final class Joint {
  /** That of its first part. */
  String id = "";

  long onsetMs;
  Severity severity = Severity.NOTICE;

  /** Whether it has been announced, and its end has not. */
  boolean open;

  /** When an operator closed it. A response whose change began before that is not told either. */
  long closedMs = Long.MAX_VALUE;

  /** The responses that its page named. */
  SortedSet<String> paged = new TreeSet<>();

  /** By response, the latest event of its incident, as JSON. */
  private SortedMap<String, byte[]> parts = new TreeMap<>();

  /** A new map of the parts, by response. */
  Map<String, IncidentChanged> parts() {
    Map<String, IncidentChanged> decoded = new TreeMap<>();
    parts.forEach(
        (response, json) ->
            decoded.put(response, (IncidentChanged) EventCodec.decode(json).data()));
    return decoded;
  }

  void put(String response, IncidentChanged part) {
    parts.put(response, EventCodec.encode(new Event("", "", "", Instant.EPOCH, part)));
  }

  boolean isClosed() {
    return closedMs != Long.MAX_VALUE;
  }

  void remove(String response) {
    parts.remove(response);
  }

  /** The response whose part stands for it: an open one, a page, and the widest. */
  String lead() {
    return parts().entrySet().stream()
        .max(
            Map.Entry.comparingByValue(
                Comparator.comparing(Joint::isOpen)
                    .thenComparing(part -> part.severity() == Severity.PAGE)
                    .thenComparingInt(IncidentChanged::sensorCount)))
        .orElseThrow()
        .getKey();
  }

  static boolean isOpen(IncidentChanged part) {
    return part.state() == IncidentChanged.State.OPENED
        || part.state() == IncidentChanged.State.UPDATED;
  }

  /**
   * Whether the smaller of two lies mostly in the larger. One sensor's trouble is no part of a wide
   * change.
   */
  static boolean overlap(IncidentChanged one, IncidentChanged other) {
    int smaller = Math.min(one.sensorCount(), other.sensorCount());
    Set<String> shared = new HashSet<>(one.sensors());
    shared.retainAll(Set.copyOf(other.sensors()));
    boolean whole = one.extent() == Extent.NETWORK || other.extent() == Extent.NETWORK;
    return (whole || 2 * shared.size() >= smaller)
        && (smaller > 1 || Math.max(one.sensorCount(), other.sensorCount()) <= 3);
  }

  /** Empty for the whole network. */
  static List<String> region(IncidentChanged part) {
    return part.extent() == Extent.NETWORK ? List.of() : part.sensors();
  }
}
