package io.driftmap.simulator.score;

import io.driftmap.schemas.Labelled;
import io.driftmap.schemas.Scope;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * One true change, which a perfect monitor would tell in one event.
 *
 * @param subject the term, or for a fault the sensor
 * @param complete when it reached its full size; the onset, for a step
 * @param size the change of the coefficient, in the user's units; 0 for other kinds
 * @param sensors the sensors that a shift covers
 * @param regional whether those are fewer than the whole network
 */
public record Planted(
    Kind kind,
    String network,
    String subject,
    Instant onset,
    Instant complete,
    double size,
    List<String> sensors,
    boolean regional,
    String description) {

  public Planted {
    sensors = List.copyOf(sensors);
  }

  /** What changed. */
  public enum Kind implements Labelled {
    SHIFT,
    LOCAL,
    GLOBAL,
    FAULT
  }

  /** A coefficient moved at some of a network's {@code total} sensors. */
  public static Planted shift(
      String network,
      String term,
      Instant onset,
      Instant complete,
      double size,
      List<String> sensors,
      int total) {
    boolean regional = sensors.size() < total;
    String description =
        String.format(
            Locale.ROOT,
            "the %s coefficient %s by %+.3g at %s%d sensors",
            term,
            complete.equals(onset) ? "steps" : "moves gradually",
            size,
            regional ? sensors.size() + " of " : "all ",
            total);
    return new Planted(
        Kind.SHIFT, network, term, onset, complete, size, sensors, regional, description);
  }

  /** A term's scope changed. */
  public static Planted selection(
      String network, String term, Instant onset, Instant complete, Scope to) {
    Kind kind = to == Scope.LOCAL ? Kind.LOCAL : Kind.GLOBAL;
    String description = term + " turns " + to.label();
    return new Planted(kind, network, term, onset, complete, 0, List.of(), false, description);
  }

  /** One sensor began to misreport. */
  public static Planted fault(
      String network, String sensor, Instant onset, Instant complete, String fault) {
    String description = "sensor " + sensor + " is " + fault;
    return new Planted(
        Kind.FAULT, network, sensor, onset, complete, 0, List.of(), false, description);
  }
}
