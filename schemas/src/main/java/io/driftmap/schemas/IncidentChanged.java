package io.driftmap.schemas;

import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.CoefficientChanged.Outline;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One happening began, changed or closed.
 *
 * @param incident its id, which the events that are part of it carry too
 * @param onset when it began
 * @param sensors those that it covers now, or last covered; fewer than {@code sensorCount} if they
 *     would not fit a record
 * @param outline a region's outline
 * @param term for a coefficient, the term that changed the most
 * @param size that coefficient less what was expected, in the user's units; a spread over what was
 *     expected; the number of silent sensors; or the mean that is furthest beyond a threshold
 */
public record IncidentChanged(
    String incident,
    State state,
    Kind kind,
    Instant onset,
    Extent extent,
    int sensorCount,
    List<String> sensors,
    @Nullable Outline outline,
    @Nullable String term,
    double size,
    String summary,
    Severity severity)
    implements EventData, Located, Alert {

  /** The CloudEvents type. */
  public static final String TYPE = "driftmap.incident.changed";

  public IncidentChanged {
    sensors = List.copyOf(sensors);
    severity = Severity.orPage(severity);
  }

  /** A page. */
  public IncidentChanged(
      String incident,
      State state,
      Kind kind,
      Instant onset,
      Extent extent,
      int sensorCount,
      List<String> sensors,
      @Nullable Outline outline,
      @Nullable String term,
      double size,
      String summary) {
    this(
        incident,
        state,
        kind,
        onset,
        extent,
        sensorCount,
        sensors,
        outline,
        term,
        size,
        summary,
        Severity.PAGE);
  }

  /** The same incident in another state, and in other words. */
  public IncidentChanged inState(State next, String words) {
    return new IncidentChanged(
        incident,
        next,
        kind,
        onset,
        extent,
        sensorCount,
        sensors,
        outline,
        term,
        size,
        words,
        severity);
  }

  @Override
  public String type() {
    return TYPE;
  }

  /** Where an incident is in its life. */
  public enum State implements Labelled {
    OPENED,
    /** Its region or size has changed enough to matter. */
    UPDATED,
    /** The readings are as expected again. */
    ENDED,
    /** It is taken as the new normal, since it has lasted or an operator says so. */
    ACCEPTED,
    /** An operator knows of it. It stays open. */
    ACKNOWLEDGED,
    /** An operator says that it was a false alert. */
    DISMISSED;

    /** Whether the incident is no longer open. */
    public boolean closes() {
      return this == ENDED || this == ACCEPTED || this == DISMISSED;
    }
  }

  /** What changed first. */
  public enum Kind implements Labelled {
    COEFFICIENT,
    SPREAD,
    COVERAGE,
    THRESHOLD
  }
}
