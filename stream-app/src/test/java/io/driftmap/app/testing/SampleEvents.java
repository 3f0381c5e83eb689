package io.driftmap.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventCodec;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.SpreadChanged;
import java.time.Instant;
import java.util.List;

/** The events of incidents, made up. One without sensors is of a whole network of 50. */
public final class SampleEvents {
  private SampleEvents() {}

  public static Event level(String day, String incident, double size, String... sensors) {
    return level(day, onset(day), incident, size, sensors);
  }

  public static Event level(
      String day, Instant onset, String incident, double size, String... sensors) {
    return on(
        day,
        new CoefficientChanged(
            "intercept",
            0.5,
            0,
            size,
            new CoefficientChanged.Interval(size, size),
            size,
            List.of(0.5),
            onset,
            CoefficientChanged.Pace.ABRUPT,
            extent(sensors),
            count(sensors),
            sensors.length == 0 ? null : List.of(sensors),
            null,
            "The level moved.",
            incident));
  }

  public static Event incident(
      String day, String id, IncidentChanged.State state, double size, String... sensors) {
    return on(
        day,
        new IncidentChanged(
            id,
            state,
            IncidentChanged.Kind.COEFFICIENT,
            onset(day),
            extent(sensors),
            count(sensors),
            List.of(sensors),
            null,
            "intercept",
            size,
            "It " + state.label() + "."));
  }

  public static Event spread(String day, String id, String... sensors) {
    return on(
        day,
        new SpreadChanged(
            id,
            1,
            3,
            onset(day),
            extent(sensors),
            count(sensors),
            List.of(sensors),
            null,
            "The scatter grew."));
  }

  public static Event coverage(
      String day, String id, CoverageChanged.State state, String... sensors) {
    return on(
        day,
        new CoverageChanged(
            id,
            state,
            onset(day),
            extent(sensors),
            count(sensors),
            List.of(sensors),
            null,
            String.join(" ", sensors) + " " + state.label()));
  }

  public static Event sensor(String day, String sensor, SensorChanged.State state, String reason) {
    return on(day, new SensorChanged(sensor, state, reason, sensor + " is " + reason, "y"));
  }

  /** The same alert, as only a notice. */
  public static Event notice(Event page) {
    String json = new String(EventCodec.encode(page), UTF_8).replace("\"page\"", "\"notice\"");
    return EventCodec.decode(json.getBytes(UTF_8));
  }

  /** The same finding, as one that undoes an earlier. */
  public static Event recovery(Event finding) {
    return EventCodec.decode(
        new String(EventCodec.encode(finding), UTF_8)
            .replace("\"severity\"", "\"recovery\":true,\"severity\"")
            .getBytes(UTF_8));
  }

  /** The same finding, with the evidence that this release gives. */
  public static Event withEvidence(Event finding) {
    return EventCodec.decode(
        new String(EventCodec.encode(finding), UTF_8)
            .replace("\"severity\"", "\"evidence\":{\"z\":7,\"needed\":6},\"severity\"")
            .getBytes(UTF_8));
  }

  public static Instant midnight(String day) {
    return Instant.parse(day + "T00:00:00Z");
  }

  private static Event on(String day, EventData data) {
    return Event.of("plant", "north", midnight(day), data);
  }

  private static Instant onset(String day) {
    return midnight(day).minusSeconds(86_400);
  }

  private static Extent extent(String... sensors) {
    return sensors.length == 0 ? Extent.NETWORK : Extent.REGION;
  }

  private static int count(String... sensors) {
    return sensors.length == 0 ? 50 : sensors.length;
  }
}
