package io.driftmap.app.cli;

import io.driftmap.app.fit.TextTable;
import io.driftmap.app.score.Alert;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Located;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers a run's incidents, for a table at its end. */
final class IncidentTable implements Consumer<Event> {
  private static final List<String> HEADER =
      List.of(
          "incident",
          "network",
          "kind",
          "opened",
          "state",
          "closed",
          "sensors",
          "severity",
          "first reported as");

  private final List<Event> events = new ArrayList<>();

  @Override
  public void accept(Event event) {
    if (event.data() instanceof Located) {
      events.add(event);
    }
  }

  /** Nothing, if there was no incident. */
  List<String> lines() {
    TextTable table = new TextTable(HEADER.size(), HEADER);
    for (Alert alert : Alert.among(events)) {
      Event first = alert.first();
      table.add(
          List.of(
              Terminal.printable(alert.id()),
              Terminal.printable(first.subject()),
              alert.kind(),
              first.time().toString(),
              alert.state(),
              alert.closing().map(event -> event.time().toString()).orElse(""),
              Integer.toString(alert.sensorCount()),
              alert.severity().label(),
              Terminal.printable(first.summary())));
    }
    return events.isEmpty() ? List.of() : table.lines();
  }
}
