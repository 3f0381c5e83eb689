package io.driftmap.app.notify;

import io.driftmap.app.monitor.Conditions;
import io.driftmap.app.monitor.Conditions.Condition;
import io.driftmap.app.monitor.Notices;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Located;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Groups a receiver's events into pages, one for each {@link Condition}. It depends on the events
 * alone, so reading them again after a restart restores it.
 */
final class Pages {
  private static final int MOST_RECENT = 1000;

  private static final class NetworkPages {
    final Conditions conditions = new Conditions();
    final Map<Condition, Page> open = new LinkedHashMap<>();

    /** An incident's findings come before the event that opens it, in the same hop. */
    final Map<Condition, Page> ofThisHop = new HashMap<>();

    Instant hop = Instant.MIN;

    /** The latest incident for which the page of a starved status stood. */
    Optional<Condition> echoed = Optional.empty();

    /** A whole network's silence is both a status and an incident, and the first of them pages. */
    boolean isEcho(Notice notice, Optional<Condition> about) {
      if (notice.isBlackout() && hasOpen(Notice::isStarved)) {
        echoed = about;
      }
      return notice.isStarved()
          ? hasOpen(Notice::isBlackout)
          : about.isPresent() && about.equals(echoed);
    }

    private boolean hasOpen(Predicate<Notice> kind) {
      return open.values().stream().anyMatch(page -> kind.test(page.first));
    }
  }

  private final Map<String, NetworkPages> networks = new HashMap<>();

  /** Those that were raised or closed last, the oldest first. */
  private final Set<Page> recent = new LinkedHashSet<>();

  Message follow(Notice notice, boolean wanted, Instant now) {
    Event event = notice.event();
    NetworkPages network = networks.computeIfAbsent(event.subject(), name -> new NetworkPages());
    if (!network.hop.equals(event.time())) {
      network.hop = event.time();
      network.ofThisHop.clear();
    }
    Optional<Condition> about = Conditions.of(event);
    Optional<Page> known = about.map(network.open::get).or(() -> about.map(network.ofThisHop::get));
    List<Page> closed = close(network, notice, now);
    boolean incident = event.data() instanceof Located;
    boolean echo = known.isEmpty() && network.isEcho(notice, about);
    // A notice that has become a page calls again, in place of the first call.
    boolean worse =
        wanted
            && notice.isWarning()
            && !notice.isOnlyNotice()
            && known.filter(page -> page.first.isOnlyNotice() && page.closed.isEmpty()).isPresent();
    if (worse) {
      closed.add(end(known.orElseThrow(), notice, now));
    }
    // A recovery is also an event of its own, for those who want routine ones.
    Optional<Page> raised =
        wanted && !echo && (known.isEmpty() || worse || (!incident && notice.isRoutine()))
            ? Optional.of(new Page(notice))
            : Optional.empty();
    raised.ifPresent(this::remember);
    Page page = raised.or(() -> known).orElse(null);
    if (page != null && about.isPresent() && page.closed.isEmpty()) {
      page.latest = notice;
      page.open = network.conditions.isOpen(about.get());
      if (page.open) {
        network.open.put(about.get(), page);
        network.ofThisHop.remove(about.get());
      } else if (incident) {
        network.ofThisHop.put(about.get(), page);
      }
    }
    if (Notices.forgets(event)) {
      networks.remove(event.subject());
    }
    return new Message(notice, wanted, echo, raised, closed);
  }

  /** The open pages, and the latest others. */
  Stream<Page> all() {
    return Stream.concat(
        networks.values().stream().flatMap(network -> network.open.values().stream()),
        recent.stream().filter(page -> !page.open));
  }

  private List<Page> close(NetworkPages network, Notice notice, Instant now) {
    List<Page> closed = new ArrayList<>();
    for (Condition condition : network.conditions.follow(notice.event())) {
      Page page = network.open.remove(condition);
      if (page != null) {
        closed.add(end(page, notice, now));
      }
    }
    return closed;
  }

  private Page end(Page page, Notice notice, Instant now) {
    page.open = false;
    page.latest = notice;
    page.closed = Optional.of(now);
    remember(page);
    return page;
  }

  private void remember(Page page) {
    recent.remove(page);
    recent.add(page);
    if (recent.size() > MOST_RECENT) {
      recent.remove(recent.iterator().next());
    }
  }
}
