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
      // Its time is that of the readings, which an operator would take for that of an answer.
      String line =
          "Incident %s %s in %s, with readings up to %s: %s"
              .formatted(
                  change.incident(),
                  change.state().label(),
                  event.subject(),
                  event.time(),
                  withoutId(change));
      LOG.info("{}", printable(line));
    } else if (event.data() instanceof CommandAnswer answer
        && (answer instanceof CommandRefused || answer.command().incident() == null)) {
      LOG.info("{}", printable("In " + event.subject() + ": " + event.summary()));
    }
  }

  private static String withoutId(IncidentChanged change) {
    return change
        .summary()
        .replaceFirst("^Incident \\S+ (opened|ended|has changed)\\. ", "")
        .replace("Incident " + change.incident(), "It");
  }

  static String printable(String line) {
    return CONTROL.matcher(line).replaceAll("?");
  }
}
