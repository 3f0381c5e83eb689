package io.driftmap.app.topology.instance;

import io.driftmap.schemas.CommandAnswer;
import io.driftmap.schemas.CommandRefused;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.IncidentChanged;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One line of the log for each step of an incident, and for each command. A step that is redone is
 * logged again.
 */
final class IncidentLog {
  private static final Logger LOG = LoggerFactory.getLogger("io.driftmap.incidents");

  /** Names come from the input, and must not forge a line or act on a terminal. */
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028-\\u202e\\u2066-\\u2069]");

  private IncidentLog() {}

  static void note(Event event) {
    if (event.data() instanceof IncidentChanged change) {
      String line =
          "Incident %s %s in %s at %s: %s"
              .formatted(
                  change.incident(),
                  change.state().label(),
                  event.subject(),
                  event.time(),
                  // The line has said that much.
                  change
                      .summary()
                      .replace(
                          "Incident %s %s. ".formatted(change.incident(), change.state().label()),
                          ""));
      LOG.info("{}", printable(line));
    } else if (event.data() instanceof CommandAnswer answer
        && (answer instanceof CommandRefused || answer.command().incident() == null)) {
      LOG.info("{}", printable("In " + event.subject() + ": " + event.summary()));
    }
  }

  static String printable(String line) {
    return CONTROL.matcher(line).replaceAll("?");
  }
}
