package io.driftmap.app.monitor.incident;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.driftmap.app.monitor.network.Cadence;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.UUID;

/** Names an incident by its first day and a hash of its opening, so a replay names it alike. */
public final class IncidentIds {
  private IncidentIds() {}

  /** The cause must tell apart any two that open at one time at the same sensors. */
  public static String of(
      Cadence cadence, long onsetMs, long openedMs, String cause, Collection<String> sensors) {
    LocalDate day = LocalDate.ofInstant(Instant.ofEpochMilli(onsetMs), cadence.alignment().zone());
    UUID hash = UUID.nameUUIDFromBytes((openedMs + cause + sensors).getBytes(UTF_8));
    return DateTimeFormatter.ISO_LOCAL_DATE.format(day) + "-" + hash.toString().substring(0, 6);
  }
}
