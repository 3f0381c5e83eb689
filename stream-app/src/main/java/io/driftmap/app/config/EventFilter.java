package io.driftmap.app.config;

import io.driftmap.schemas.EventData;
import io.driftmap.schemas.IncidentChanged;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The events that a receiver wants. An empty list chooses all, but an incident's own events go only
 * to those that name their type or want routine events.
 *
 * @param types the middle words of the types, such as {@code coefficient}
 * @param routine whether it also wants those that call for no action
 */
public record EventFilter(
    List<String> types,
    List<String> networks,
    List<String> terms,
    List<String> responses,
    boolean routine) {
  // Taken from the events themselves, so that a new kind needs no change here.
  private static final List<String> KINDS =
      Arrays.stream(EventData.class.getPermittedSubclasses())
          .map(Class::getSimpleName)
          .filter(name -> name.endsWith("Changed"))
          .map(name -> name.replace("Changed", "").toLowerCase(Locale.ROOT))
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
    return new EventFilter(
        types,
        list(receiver, "networks"),
        list(receiver, "terms"),
        list(receiver, "responses"),
        receiver.flag("routine").orElse(false));
  }

  /** The middle word of a type such as {@code driftmap.coefficient.changed}. */
  public static String kind(String type) {
    return type.replaceAll("^driftmap\\.|\\.changed$", "");
  }

  /**
   * Whether the lists admit an event. One that names no term, or no response, is not judged by
   * that.
   */
  public boolean admits(String type, String network, Optional<String> term, List<String> about) {
    // An incident's events accompany others, so by default they would page twice.
    boolean usual = routine || !type.equals(IncidentChanged.TYPE);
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
