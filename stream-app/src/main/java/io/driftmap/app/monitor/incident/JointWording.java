package io.driftmap.app.monitor.incident;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.text.Figures;
import io.driftmap.app.monitor.text.Phrases;
import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.IncidentChanged;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Words a joint incident, from what each response says of it at one hop. */
record JointWording(Config config, Map<String, Witness> witnesses) {
  /** A joint incident in words, with the responses that changed. */
  record Account(List<String> responses, String changes, String rest) {}

  /** That of its own event, as it enters a state. */
  String summary(Joint joint, IncidentChanged.State next, Account account) {
    Map<String, IncidentChanged> parts = joint.parts();
    IncidentChanged lead = Objects.requireNonNull(parts.get(joint.lead()));
    String summary;
    if (parts.size() == 1 && (lead.state() == next || joint.open)) {
      summary =
          lead.summary().replace(lead.incident(), joint.id)
              + (joint.open ? beside(joint, joint.lead()) : "");
    } else if (next == IncidentChanged.State.ENDED) {
      summary = "Incident " + joint.id + " ended. " + account.rest + ".";
    } else {
      String where =
          lead.extent() == Extent.NETWORK
              ? "Across the whole network"
              : "At "
                  + (lead.sensorCount() == 1
                      ? "sensor " + lead.sensors().get(0)
                      : lead.sensorCount() + " sensors");
      summary =
          "Incident %s %s. %s since %s, %s%s."
              .formatted(
                  joint.id,
                  Events.verb(next),
                  where,
                  config.window().alignment().text(joint.onsetMs, config.window().hop().toMillis()),
                  account.changes,
                  account.rest.isEmpty() ? "" : "; " + account.rest);
    }
    return summary;
  }

  /** A sentence on the other responses, so that whichever event pages tells the whole. */
  String beside(Joint joint, String response) {
    if (!Joint.isOpen(Objects.requireNonNull(joint.parts().get(response)))) {
      return "";
    }
    List<String> others =
        config.responses().stream().filter(other -> !other.equals(response)).toList();
    Account account = account(joint, others, true);
    String text =
        account.changes
            + (account.changes.isEmpty() || account.rest.isEmpty() ? "" : "; ")
            + account.rest;
    return text.isEmpty() ? "" : " Meanwhile " + text + ".";
  }

  Account account(Joint joint) {
    Set<String> responses = new LinkedHashSet<>(List.of(joint.lead()));
    responses.addAll(config.responses());
    return account(joint, List.copyOf(responses), joint.open);
  }

  /** With {@code compared}, those without a part of their own are set against what was expected. */
  private Account account(Joint joint, List<String> responses, boolean compared) {
    Map<String, IncidentChanged> parts = joint.parts();
    List<String> region = Joint.region(Objects.requireNonNull(parts.get(joint.lead())));
    List<String> changed = new ArrayList<>();
    List<Clause> clauses = new ArrayList<>();
    Map<String, List<String>> rest = new LinkedHashMap<>();
    for (String response : responses) {
      IncidentChanged part = parts.get(response);
      String verdict = "";
      if (part != null) {
        changed.add(response);
        Optional<Clause> clause = clause(response, part);
        clause.ifPresent(clauses::add);
        verdict =
            clause.isPresent()
                ? ""
                : (part.state() == IncidentChanged.State.ENDED
                    ? "back to normal"
                    : "no longer compared with the past");
      } else if (compared) {
        Witness.Departure departure =
            Optional.ofNullable(witnesses.get(response))
                .flatMap(one -> one.since(joint.onsetMs, region))
                .orElse(null);
        // Place and time are given, so this is one test and needs no scan's threshold.
        if (departure != null && Math.abs(departure.z()) >= Figures.NORMAL_97_5) {
          changed.add(response);
          clauses.add(departure.clause());
        } else if (departure != null) {
          verdict = "as expected";
        }
      }
      if (!verdict.isEmpty()) {
        rest.computeIfAbsent(verdict, unused -> new ArrayList<>())
            .add(config.labels().name(response));
      }
    }
    return new Account(
        changed,
        Clause.list(clauses),
        String.join(
            "; ",
            rest.entrySet().stream()
                .map(
                    one ->
                        Phrases.list(one.getValue())
                            + (one.getValue().size() == 1 ? " is " : " are ")
                            + one.getKey())
                .toList()));
  }

  /** What a response last told of its part, for as long as it remembers that. */
  Optional<Clause> clause(String response, IncidentChanged part) {
    return Optional.ofNullable(witnesses.get(response)).flatMap(one -> one.told(part.incident()));
  }
}
