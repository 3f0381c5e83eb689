package io.driftmap.app.web.board;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.EventFilter;
import io.driftmap.app.monitor.output.Conditions;
import io.driftmap.schemas.Alert;
import io.driftmap.schemas.AlertEvidence;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoverageChanged;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.Severity;
import io.driftmap.schemas.SpreadChanged;
import io.driftmap.schemas.ThresholdChanged;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One event of an incident: a change that was found, or the incident's region at some time.
 *
 * @param change what changed: the event's own data, or that of the change which grew into this
 *     region
 */
record IncidentEvent(Event event, Located where, EventData change) {
  /** Whether the same thing moved the same way. */
  boolean agreesWith(IncidentEvent other) {
    return isAbout(other) && rose() == other.rose();
  }

  Severity severity() {
    return where instanceof Alert alert ? alert.severity() : Severity.PAGE;
  }

  /** Empty for the whole network. */
  List<String> sensors() {
    return Objects.requireNonNullElse(where.sensors(), List.of());
  }

  double effect() {
    return Conditions.effect(change);
  }

  double weight() {
    return effect() * where.sensorCount();
  }

  /**
   * Whether it takes back an earlier one: the same thing moved the other way, at mostly the same
   * sensors. Release 0.2.0 did not mark those; and one with evidence is a change of its own.
   */
  boolean undoes(IncidentEvent earlier) {
    Set<String> theirs = Set.copyOf(earlier.sensors());
    long shared = sensors().stream().filter(theirs::contains).count();
    return evidence() == null
        && isAbout(earlier)
        && rose() != earlier.rose()
        && (theirs.isEmpty()
            || sensors().isEmpty()
            || 2 * shared >= Math.min(theirs.size(), sensors().size()));
  }

  ObjectNode place(ObjectNode json) {
    json.put("time", event.time().toString())
        .put("extent", where.extent().label())
        .put("sensorCount", where.sensorCount());
    sensors().forEach(json.putArray("sensors")::add);
    return json;
  }

  void describe(ObjectNode json) {
    place(json)
        .put("event", event.id())
        .put("summary", event.summary())
        .put("onset", where.onset().toString());
    json.put("kind", EventFilter.kind(change.type()))
        .put("weight", Json.finite(weight()))
        .put("term", term())
        .put("response", response());
    // Its summary gives this figure, and not those of the change that it grew from.
    if (where instanceof IncidentChanged update) {
      json.put("size", Json.finite(update.size()));
    }
    if (change instanceof CoefficientChanged shift) {
      json.put("quantile", shift.quantile())
          .put("before", shift.before())
          .put("after", shift.after())
          .set("evidence", Json.MAPPER.valueToTree(shift.evidence()));
    } else if (change instanceof SpreadChanged spread) {
      json.put("before", spread.before())
          .put("after", spread.after())
          .set("evidence", Json.MAPPER.valueToTree(spread.evidence()));
    } else if (change instanceof ThresholdChanged limit) {
      json.put("name", limit.name());
    } else if (change instanceof CoverageChanged gap) {
      json.put("value", gap.value());
    }
  }

  private @Nullable AlertEvidence evidence() {
    return change instanceof CoefficientChanged shift
        ? shift.evidence()
        : change instanceof SpreadChanged spread ? spread.evidence() : null;
  }

  private boolean isAbout(IncidentEvent other) {
    return change.type().equals(other.change.type())
        && Objects.equals(term(), other.term())
        && Objects.equals(response(), other.response());
  }

  private @Nullable String response() {
    return event.responses().stream().findFirst().orElse(null);
  }

  private @Nullable String term() {
    return change instanceof CoefficientChanged shift ? shift.term() : null;
  }

  private boolean rose() {
    return (change instanceof CoefficientChanged shift && shift.after() > shift.before())
        || (change instanceof SpreadChanged spread && spread.after() > spread.before())
        || (change instanceof ThresholdChanged limit
            && limit.state() == ThresholdChanged.State.CLEARED)
        || (change instanceof CoverageChanged coverage
            && coverage.state() == CoverageChanged.State.RESTORED);
  }
}
