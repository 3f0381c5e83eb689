package io.driftmap.app.monitor.incident;

import io.driftmap.app.config.Config;
import io.driftmap.schemas.CoefficientChanged;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Located;
import io.driftmap.schemas.Severity;
import io.driftmap.schemas.SpreadChanged;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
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
    JointWording words = new JointWording(config, witnesses);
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
            if (joint.isEmpty() || !(data instanceof IncidentChanged || joint.get().isClosed())) {
              told.add(
                  about(
                      joint
                          .map(
                              one ->
                                  renamed(
                                      data,
                                      one,
                                      moved.contains(one) ? words.beside(one, response) : ""))
                          .orElse(data),
                      List.of(response)));
            }
          }
        });
    for (Joint joint : state.all) {
      List<String> forgotten =
          joint.parts().entrySet().stream()
              .filter(part -> words.clause(part.getKey(), part.getValue()).isEmpty())
              .map(Map.Entry::getKey)
              .toList();
      if (!joint.isClosed() && (moved.contains(joint) || !forgotten.isEmpty())) {
        announce(joint, words).ifPresent(told::add);
      }
      forgotten.forEach(joint::remove);
    }
    state.all.removeIf(joint -> joint.parts().isEmpty());
    return told;
  }

  /** Whether a response's incident goes by the id of a joint one. */
  public boolean holds(String response, String id) {
    return find(response, id).isPresent();
  }

  /** An open joint incident, as it stands. */
  public Optional<Told> find(String id) {
    return open(id)
        .map(
            joint ->
                about(
                    event(joint, IncidentChanged.State.UPDATED, ""),
                    List.copyOf(joint.parts().keySet())));
  }

  /** Tells nothing more of a joint incident, and gives its parts' ids by response. */
  public Map<String, String> settle(String id, long nowMs) {
    Map<String, String> ids = new TreeMap<>();
    open(id)
        .ifPresent(
            joint -> {
              joint.open = false;
              joint.closedMs = nowMs;
              joint.parts().forEach((response, part) -> ids.put(response, part.incident()));
            });
    return ids;
  }

  private Optional<Joint> open(String id) {
    return state.all.stream().filter(joint -> joint.open && joint.id.equals(id)).findFirst();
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
                          && onsetMs < one.closedMs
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

  private Optional<Told> announce(Joint joint, JointWording words) {
    Map<String, IncidentChanged> parts = joint.parts();
    List<IncidentChanged> standing =
        parts.entrySet().stream()
            .filter(part -> words.clause(part.getKey(), part.getValue()).isPresent())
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
    JointWording.Account account = words.account(joint);
    if (joint.severity == Severity.PAGE && joint.paged.isEmpty()) {
      joint.paged.addAll(account.responses());
    }
    return Optional.of(
        about(event(joint, next, words.summary(joint, next, account)), account.responses()));
  }

  private static IncidentChanged event(Joint joint, IncidentChanged.State next, String summary) {
    IncidentChanged lead = Objects.requireNonNull(joint.parts().get(joint.lead()));
    return new IncidentChanged(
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
        joint.severity);
  }

  private boolean isSeveral() {
    return config.models().size() > 1;
  }

  private Told about(EventData data, List<String> responses) {
    return new Told(data, isSeveral() ? responses : List.of());
  }

  private static EventData renamed(EventData data, Joint joint, String more) {
    UnaryOperator<Severity> atMost = own -> joint.severity == Severity.PAGE ? own : Severity.NOTICE;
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
          atMost.apply(one.severity()),
          one.evidence(),
          one.recovery());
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
            atMost.apply(one.severity()),
            one.evidence(),
            one.recovery())
        : data;
  }
}
