package io.driftmap.app.monitor.incident;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.text.Figures;
import io.driftmap.app.monitor.text.Phrases;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.CoefficientChanged.Extent;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.Severity;
import io.driftmap.schemas.SpreadChanged;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes one incident of the responses' changes at one time and place, and says what the other
 * responses did there. It only renames and rewords, so each response finds what it would alone.
 */
public final class JointIncidents {
  /**
   * Onsets this many intervals apart are the same, and so are those that differ by less than the
   * wait for the later alert.
   */
  private static final int SLACK_INTERVALS = 3;

  /** What has been told. */
  public record State(List<Joint> all) {
    public static State empty() {
      return new State(new ArrayList<>());
    }
  }

  /** A joint incident in words, with the responses that changed. */
  private record Account(List<String> responses, String changes, String rest) {}

  private final Config config;
  private final State state;

  public JointIncidents(Config config, State state) {
    this.config = config;
    this.state = state;
  }

  public State state() {
    return state;
  }

  /** One hop's events of the responses, as they are to be put out. Both maps are by response. */
  public List<Told> close(
      long nowMs,
      long intervalMs,
      Map<String, List<EventData>> events,
      Map<String, Witness> witnesses) {
    Set<Joint> moved = new LinkedHashSet<>();
    events.forEach(
        (response, own) ->
            own.stream()
                .filter(IncidentChanged.class::isInstance)
                .map(IncidentChanged.class::cast)
                .forEach(part -> place(response, part, nowMs, intervalMs).ifPresent(moved::add)));
    List<Told> told = new ArrayList<>();
    events.forEach(
        (response, own) -> {
          for (EventData data : own) {
            Optional<Joint> joint =
                data instanceof Located part ? find(response, part.incident()) : Optional.empty();
            if (joint.isEmpty() || !(data instanceof IncidentChanged)) {
              told.add(
                  about(
                      joint
                          .map(
                              one ->
                                  renamed(
                                      data,
                                      one,
                                      moved.contains(one) ? beside(one, response, witnesses) : ""))
                          .orElse(data),
                      List.of(response)));
            }
          }
        });
    for (Joint joint : state.all) {
      List<String> forgotten =
          joint.parts().entrySet().stream()
              .filter(part -> clause(witnesses, part.getKey(), part.getValue()).isEmpty())
              .map(Map.Entry::getKey)
              .toList();
      if (moved.contains(joint) || !forgotten.isEmpty()) {
        announce(joint, witnesses).ifPresent(told::add);
      }
      forgotten.forEach(joint::remove);
    }
    state.all.removeIf(joint -> joint.parts().isEmpty());
    return told;
  }

  private Optional<Joint> find(String response, @Nullable String id) {
    return state.all.stream()
        .filter(
            joint ->
                Optional.ofNullable(joint.parts().get(response))
                    .filter(part -> part.incident().equals(id))
                    .isPresent())
        .findFirst();
  }

  private Optional<Joint> place(
      String response, IncidentChanged part, long nowMs, long intervalMs) {
    Optional<Joint> joint = find(response, part.incident());
    if (joint.isEmpty() && isSeveral() && Joint.isOpen(part)) {
      long onsetMs = part.onset().toEpochMilli();
      long slackMs = Math.max(SLACK_INTERVALS * intervalMs, nowMs - onsetMs);
      joint =
          state.all.stream()
              .filter(
                  one ->
                      part.state() == IncidentChanged.State.OPENED
                          && !one.parts().containsKey(response))
              .filter(
                  one ->
                      one.parts().values().stream()
                          .anyMatch(
                              other ->
                                  Joint.isOpen(other)
                                      && Joint.overlap(part, other)
                                      && Math.abs(other.onset().toEpochMilli() - onsetMs)
                                          <= slackMs))
              .findFirst()
              .or(() -> Optional.of(start(part)));
    }
    joint.ifPresent(
        one -> {
          one.put(response, part);
          one.severity = one.severity.max(severity(one, response, part.severity()));
        });
    return joint;
  }

  /**
   * An older notice may grow sure through a later change. If that has paged, and named its
   * response, it does not page again.
   */
  private Severity severity(Joint joint, String response, Severity own) {
    IncidentChanged part = Objects.requireNonNull(joint.parts().get(response));
    boolean told =
        joint.severity == Severity.NOTICE
            && state.all.stream()
                .anyMatch(
                    later ->
                        later.open
                            && later.onsetMs > joint.onsetMs
                            && later.paged.contains(response)
                            && Joint.overlap(
                                part, Objects.requireNonNull(later.parts().get(later.lead()))));
    return told ? Severity.NOTICE : own;
  }

  private Joint start(IncidentChanged part) {
    Joint joint = new Joint();
    // Two responses may give one id to changes that are not joined.
    boolean taken = state.all.stream().anyMatch(other -> other.id.equals(part.incident()));
    joint.id = part.incident() + (taken ? "-" + state.all.size() : "");
    joint.onsetMs = part.onset().toEpochMilli();
    // One that was open before the network had several responses has been announced.
    joint.open = part.state() == IncidentChanged.State.UPDATED;
    state.all.add(joint);
    return joint;
  }

  private Optional<Told> announce(Joint joint, Map<String, Witness> witnesses) {
    Map<String, IncidentChanged> parts = joint.parts();
    List<IncidentChanged> standing =
        parts.entrySet().stream()
            .filter(part -> clause(witnesses, part.getKey(), part.getValue()).isPresent())
            .map(Map.Entry::getValue)
            .toList();
    boolean open = standing.stream().anyMatch(Joint::isOpen);
    if (!open && !joint.open) {
      return Optional.empty();
    }
    IncidentChanged.State next =
        open
            ? (joint.open ? IncidentChanged.State.UPDATED : IncidentChanged.State.OPENED)
            : (standing.isEmpty() ? IncidentChanged.State.ENDED : IncidentChanged.State.ACCEPTED);
    joint.open = open;
    IncidentChanged lead = Objects.requireNonNull(parts.get(joint.lead()));
    Account account = account(joint, open, witnesses);
    if (joint.severity == Severity.PAGE && joint.paged.isEmpty()) {
      joint.paged.addAll(account.responses);
    }
    String summary;
    if (parts.size() == 1 && (lead.state() == next || open)) {
      summary =
          lead.summary().replace(lead.incident(), joint.id)
              + (open ? beside(joint, joint.lead(), witnesses) : "");
    } else if (standing.isEmpty()) {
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
    return Optional.of(
        about(
            new IncidentChanged(
                joint.id,
                next,
                lead.kind(),
                Instant.ofEpochMilli(joint.onsetMs),
                lead.extent(),
                lead.sensorCount(),
                lead.sensors(),
                lead.outline(),
                lead.term(),
                lead.size(),
                summary,
                joint.severity),
            account.responses));
  }

  /** A sentence on the other responses, so that whichever event pages tells the whole. */
  private String beside(Joint joint, String response, Map<String, Witness> witnesses) {
    if (!Joint.isOpen(Objects.requireNonNull(joint.parts().get(response)))) {
      return "";
    }
    List<String> others =
        config.responses().stream().filter(other -> !other.equals(response)).toList();
    Account account = account(joint, others, true, witnesses);
    String text =
        account.changes
            + (account.changes.isEmpty() || account.rest.isEmpty() ? "" : "; ")
            + account.rest;
    return text.isEmpty() ? "" : " Meanwhile " + text + ".";
  }

  private Account account(Joint joint, boolean open, Map<String, Witness> witnesses) {
    Set<String> responses = new LinkedHashSet<>(List.of(joint.lead()));
    responses.addAll(config.responses());
    return account(joint, List.copyOf(responses), open, witnesses);
  }

  /** With {@code compared}, those without a part of their own are set against what was expected. */
  private Account account(
      Joint joint, List<String> responses, boolean compared, Map<String, Witness> witnesses) {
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
        Optional<Clause> clause = clause(witnesses, response, part);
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

  private static Optional<Clause> clause(
      Map<String, Witness> witnesses, String response, IncidentChanged part) {
    return Optional.ofNullable(witnesses.get(response)).flatMap(one -> one.told(part.incident()));
  }

  private boolean isSeveral() {
    return config.models().size() > 1;
  }

  private Told about(EventData data, List<String> responses) {
    return new Told(data, isSeveral() ? responses : List.of());
  }

  private static EventData renamed(EventData data, Joint joint, String more) {
    if (data instanceof CoefficientChanged one) {
      return new CoefficientChanged(
          one.term(),
          one.quantile(),
          one.before(),
          one.after(),
          one.interval(),
          one.effect(),
          one.quantiles(),
          one.onset(),
          one.pace(),
          one.extent(),
          one.sensorCount(),
          one.sensors(),
          one.outline(),
          one.summary() + more,
          joint.id,
          joint.severity == Severity.PAGE ? one.severity() : Severity.NOTICE);
    }
    return data instanceof SpreadChanged one
        ? new SpreadChanged(
            joint.id,
            one.before(),
            one.after(),
            one.onset(),
            one.extent(),
            one.sensorCount(),
            one.sensors(),
            one.outline(),
            one.summary() + more,
            joint.severity == Severity.PAGE ? one.severity() : Severity.NOTICE)
        : data;
  }
}
