package io.driftmap.app.topology.intake;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationFields;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns once of each sensor that reports from longitude 0 and latitude 0, which is open sea. */
final class UnknownPlaces {
  private static final Logger LOG = LoggerFactory.getLogger(UnknownPlaces.class);

  /** More warnings than this would say nothing new. */
  private static final int MAX = 100;

  private final Set<List<String>> reported = new HashSet<>();
  private final Consumer<String> warn;

  UnknownPlaces() {
    this(LOG::warn);
  }

  UnknownPlaces(Consumer<String> warn) {
    this.warn = warn;
  }

  void see(Observation reading) {
    Location at = reading.location();
    if (at.geographic()
        && at.x() == 0
        && at.y() == 0
        && reported.size() < MAX
        && reported.add(List.of(reading.network(), reading.sensor()))) {
      warn.accept(
          "Sensor %s of network %s stands at exactly 0, 0, which usually means an unknown place; send its real coordinates"
              .formatted(printable(reading.sensor()), printable(reading.network())));
    }
  }

  /** A producer's text must not start a line of the log. */
  private static String printable(String name) {
    return ObservationFields.quote(name.replaceAll("\\p{Cc}", "?"));
  }
}
