package io.driftmap.app.config;

import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import io.driftmap.schemas.Severity;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The events that a receiver wants. An empty list chooses all, but commands and an incident's own
 * events go only to those that name their type or want routine events.
 *
 * @param types the middle words of the types, such as {@code coefficient}
 * @param routine whether it also wants those that call for no action
 * @param severity the least that it takes, if it has said; {@code any} is a notice
 */
public record EventFilter(
    List<String> types,
    List<String> networks,
    List<String> terms,
    List<String> responses,
    boolean routine,
    Optional<Severity> severity) {
  private static final String COMMAND = "command";

  // Taken from the events themselves, so that a new kind needs no change here.
  private static final List<String> KINDS =
      Stream.concat(
              Stream.of(COMMAND),
              Arrays.stream(EventData.class.getPermittedSubclasses())
                  .map(Class::getSimpleName)
                  .filter(name -> name.endsWith("Changed"))
                  .map(name -> name.replace("Changed", "").toLowerCase(Locale.ROOT)))
          .sorted()
          .toList();

  static EventFilter read(Section receiver) {
    List<String> types = list(receiver, "types").stream().map(EventFilter::kind).toList();
    for (String type : types) {
      receiver.check(
          "types",
          KINDS.contains(type),
          "has no %s; did you mean %s? The types are %s"
              .formatted(type, Spelling.nearest(type, KINDS), String.join(", ", KINDS)));
    }
    Optional<String> severity = receiver.text("severity");
    receiver.check(
        "severity",
        severity.map(List.of("page", "any")::contains).orElse(true),
        "must be page or any");
    return new EventFilter(
        types,
        list(receiver, "networks"),
        list(receiver, "terms"),
        list(receiver, "responses"),
        receiver.flag("routine").orElse(false),
        severity.map(word -> word.equals("page") ? Severity.PAGE : Severity.NOTICE));
  }

  public boolean takesOnlyPages() {
    return severity.equals(Optional.of(Severity.PAGE));
  }

  /** The middle word of a type such as {@code driftmap.coefficient.changed}. */
  public static String kind(String type) {
    return type.replaceAll("^driftmap\\.|\\.(changed|applied|refused)$", "");
  }

  /**
   * Whether the lists admit an event. One that names no term, or no response, is not judged by
   * that.
   */
  public boolean admits(String type, String network, Optional<String> term, List<String> about) {
    // An incident's events accompany others, so by default they would page twice.
    boolean usual = routine || !(type.equals(IncidentChanged.TYPE) || kind(type).equals(COMMAND));
    return (types.isEmpty() ? usual : types.contains(kind(type)))
        && (networks.isEmpty() || networks.contains(network))
        && (responses.isEmpty() || about.isEmpty() || about.stream().anyMatch(responses::contains))
        && (terms.isEmpty() || term.map(terms::contains).orElse(true));
  }

  private static List<String> list(Section receiver, String key) {
    Optional<List<String>> given = receiver.texts(key);
    receiver.check(
        key, !given.map(List::isEmpty).orElse(false), "is empty; leave it out to choose all");
    return given.orElse(List.of());
  }
}
