package io.driftmap.app.monitor.incident;

import java.util.List;
import java.util.Optional;

/** What one response can say of an incident, whether that is its own or another's. */
public interface Witness {
  /** What it last told of one of its own, for as long as it remembers that. */
  Optional<Clause> told(String incident);

  /**
   * Its level since a time; nothing if it is not watched there.
   *
   * @param sensors empty for the whole network
   */
  Optional<Departure> since(long onsetMs, List<String> sensors);

  /** A level against the expected, and that in standard errors. */
  record Departure(Clause clause, double z) {}
}
