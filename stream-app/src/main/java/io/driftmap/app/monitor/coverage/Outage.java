package io.driftmap.app.monitor.coverage;

import io.driftmap.schemas.Severity;
import java.util.TreeMap;
import java.util.TreeSet;

/** Sensors that fell silent together, for as long as any of them is awaited. */
final class Outage {
  final String id;
  final long onsetMs;

  /** The onset of the sensors that joined it last. */
  long latestOnsetMs;

  final TreeSet<String> silent = new TreeSet<>();

  /** By sensor, the time of a return that is yet to be reported. */
  final TreeMap<String, Long> returned = new TreeMap<>();

  /** For how long the first of those has waited for others. */
  int waitedTicks;

  /** How many silent sensors its latest incident event gave. */
  int announced;

  /** The highest that it has had. */
  Severity severity = Severity.NOTICE;

  /** Whether some of its sensors may have left the fleet for reasons of their own. */
  boolean amidChurn;

  /** Whether it has ended or been accepted. */
  boolean closed;

  Outage(String id, long onsetMs) {
    this.id = id;
    this.onsetMs = onsetMs;
    this.latestOnsetMs = onsetMs;
  }
}
