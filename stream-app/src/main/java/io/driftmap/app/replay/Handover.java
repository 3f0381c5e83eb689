package io.driftmap.app.replay;

import io.driftmap.app.monitor.Conditions;
import io.driftmap.app.monitor.Conditions.Condition;
import io.driftmap.app.monitor.Notices;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.SensorChanged;
import io.driftmap.schemas.StatusChanged;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The few events that take the readers of a network's events from what they were told to what a
 * loaded state has open. Its past is not told.
 */
final class Handover {
  private static final class Side {
    final Conditions conditions = new Conditions();

    /** For each condition that is open, its latest finding and then its latest own event. */
    final Map<Condition, Event> findings = new HashMap<>();

    final Map<Condition, Event> open = new LinkedHashMap<>();

    void follow(Event event) {
      conditions
          .follow(event)
          .forEach(
              ended -> {
                open.remove(ended);
                findings.remove(ended);
              });
      EventData data = event.data();
      Conditions.of(event)
          .filter(one -> one.kind() != Conditions.Kind.STATUS && !Conditions.isEnding(data))
          .ifPresent(
              one -> {
                if (data instanceof Located && !(data instanceof IncidentChanged)) {
                  findings.put(one, event);
                } else if (conditions.isOpen(one)
                    && !(data instanceof IncidentChanged own
                        && own.state() == IncidentChanged.State.ACKNOWLEDGED)) {
                  open.put(one, event);
                }
              });
    }
  }

  private final String monitor;
  private final String network;
  private final Side told = new Side();
  private final Side learned = new Side();
  private StatusChanged.State state = StatusChanged.State.WARMING;

  Handover(String monitor, String network) {
    this.monitor = monitor;
    this.network = network;
  }

  /** Takes the next event of the running monitor, of any network. */
  void told(Event event) {
    if (event.subject().equals(network)) {
      told.follow(event);
    }
  }

  /** Takes the next event of the history. */
  void learned(Event event) {
    learned.follow(event);
    state =
        event.data() instanceof StatusChanged status && event.responses().isEmpty()
            ? status.state()
            : state;
  }

  /**
   * The status, the end of what the history does not have open, and the start of what only it has.
   */
  List<Event> events(Instant time, String reason) {
    Event status = Notices.status(monitor, network, state, reason, time);
    told.follow(status);
    List<Event> events = new ArrayList<>(List.of(status));
    told.open.forEach(
        (condition, event) -> {
          if (!learned.open.containsKey(condition)) {
            events.add(Event.of(monitor, network, time, ended(event.data()), event.responses()));
          }
        });
    learned.open.forEach(
        (condition, event) -> {
          if (!told.open.containsKey(condition)) {
            Stream.concat(Stream.ofNullable(learned.findings.get(condition)), Stream.of(event))
                .forEach(
                    one ->
                        events.add(
                            Event.of(
                                monitor,
                                network,
                                time,
                                one.data() instanceof IncidentChanged own
                                    ? own.inState(IncidentChanged.State.OPENED, own.summary())
                                    : one.data(),
                                one.responses())));
          }
        });
    return events;
  }

  private static EventData ended(EventData open) {
    if (open instanceof SensorChanged fault) {
      return new SensorChanged(
          fault.sensor(),
          SensorChanged.State.NORMAL,
          "loaded",
          "Sensor " + fault.sensor() + " is used again: the loaded history has no such fault.",
          fault.value(),
          fault.severity());
    }
    IncidentChanged incident = (IncidentChanged) open;
    return incident.inState(
        IncidentChanged.State.ENDED,
        "Incident "
            + incident.incident()
            + " ended. The loaded history has no such incident open.");
  }
}
