package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.command.FiledCommand;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.output.Notices;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.client.NetworkImage;
import io.driftmap.app.topology.client.NetworkSummary;
import io.driftmap.app.topology.input.OffsetMarks;
import io.driftmap.app.topology.instance.InstanceScope;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.schemas.OperatorCommand;
import io.driftmap.schemas.Rejection;
import io.driftmap.schemas.StatusChanged;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One task's networks from their first reading on: started, quarantined, reset and forgotten. */
final class Networks {
  private static final Logger LOG = LoggerFactory.getLogger(Networks.class);
  private static final String DIRECTORY = "networks/";

  private final InstanceScope instance;
  private final Storage storage;
  private final OffsetMarks marks;
  private final Output output;
  private final Consumer<Network> wake;
  private final Map<String, NetworkEntry> entries = new TreeMap<>();

  /** All but the quarantined. */
  private final Map<String, Network> running = new HashMap<>();

  private final Set<String> unsaved = new LinkedHashSet<>();
  private final Deletions deletions;

  /** {@code wake} hears of each network that may have work. */
  Networks(
      InstanceScope instance,
      Storage storage,
      OffsetMarks marks,
      Output output,
      Consumer<Network> wake) {
    this.instance = instance;
    this.storage = storage;
    this.marks = marks;
    this.output = output;
    this.wake = wake;
    deletions =
        new Deletions(
            storage,
            (name, state) -> stored(name, state).unused().filter(Reading::complete),
            (name, reading) -> output.discard(name, reading, true));
  }

  /** Opens the stored networks; or starts each afresh, if there is a reason for that. */
  void load(Optional<String> rebuild) {
    rebuild.ifPresent(why -> deletions.skipReadings());
    for (String name : storage.keys(DIRECTORY)) {
      byte[] stored = Objects.requireNonNull(storage.get(DIRECTORY + name));
      NetworkEntry entry = NetworkEntry.decode(stored, System.currentTimeMillis());
      entries.put(name, entry);
      if (rebuild.isPresent()) {
        // Its readings mean something else now, so they cannot be written out as rejections.
        delete(name, false);
        start(name);
        output.status(name, StatusChanged.State.WARMING, rebuild.get());
      } else if (entry.quarantine == null) {
        open(name, entry);
      }
      if (stored.length == 0) {
        unsaved.add(name);
      }
    }
  }

  void deliver(String name, int partition, boolean keyed, List<Reading> readings) {
    int limit = instance.settings().config().limits().networks();
    if (!hasRoomFor(name)) {
      String why =
          "its partition has " + limit + " networks already; raise limits.networks, or forget some";
      readings.forEach(reading -> output.refuse(name, reading, Rejection.Reason.LIMIT, why));
      return;
    }
    NetworkEntry entry = entries.containsKey(name) ? entries.get(name) : start(name);
    entry.heard(readings, System.currentTimeMillis());
    unsaved.add(name);
    Network network = running.get(name);
    int taken = 0;
    for (Reading reading : readings) {
      if (network == null || !attempt(network, one -> one.accept(reading))) {
        break;
      }
      taken++;
    }
    if (network != null && taken == readings.size()) {
      attempt(network, one -> one.heard(partition, keyed));
      wake.accept(network);
    }
    for (Reading reading : readings.subList(taken, readings.size())) {
      output.refuse(
          name,
          reading,
          Rejection.Reason.QUARANTINED,
          "its network is quarantined; see networks list");
    }
  }

  /**
   * Runs a step of a network, and returns whether that is still running. One that throws is not.
   */
  boolean attempt(Network network, Consumer<Network> step) {
    if (network.isAbandoned()) {
      return false;
    }
    try {
      step.accept(network);
      return true;
    } catch (RuntimeException | StackOverflowError e) {
      quarantine(network.name(), e);
      return false;
    }
  }

  void changed(Network network) {
    unsaved.add(network.name());
  }

  Collection<Network> running() {
    return List.copyOf(running.values());
  }

  /** Nothing, if it is unknown or quarantined. */
  Optional<Network> running(String name) {
    return Optional.ofNullable(running.get(name));
  }

  Deletions deletions() {
    return deletions;
  }

  int quarantined() {
    return entries.size() - running.size();
  }

  /** Forgets the networks that have sent nothing for too long. */
  void expire(Expiry expiry) {
    for (Map.Entry<String, NetworkEntry> entry : List.copyOf(entries.entrySet())) {
      expiry
          .reason(
              instance.settings().forNetwork(entry.getKey()).config().window(), entry.getValue())
          .ifPresent(why -> forget(entry.getKey(), why));
    }
  }

  List<NetworkSummary> summaries() {
    return entries.entrySet().stream().map(this::summary).toList();
  }

  boolean has(String name) {
    return entries.containsKey(name);
  }

  boolean hasRoomFor(String name) {
    return has(name) || entries.size() < instance.settings().config().limits().networks();
  }

  /**
   * Puts an image in place of a network's state. The readings that have come since it was made, and
   * the commands that wait, go on to it.
   */
  void replace(String name, String id, NetworkImage image) {
    List<Reading> since = new ArrayList<>();
    List<FiledCommand> waiting = new ArrayList<>();
    erase(
        name,
        false,
        monitor -> {
          waiting.addAll(monitor.unanswered());
          monitor
              .stored()
              .filter(one -> one.offset() >= image.read().getOrDefault(one.partition(), 0L))
              .forEach(since::add);
        });
    start(name, id).cover(image.earliestMs(), image.latestMs());
    since.sort(Comparator.comparingLong(Reading::offset));
    running(name)
        .ifPresent(network -> waiting.forEach(one -> file(network, one.ticket(), one.command())));
    since.stream()
        .collect(Collectors.groupingBy(Reading::partition, TreeMap::new, Collectors.toList()))
        .forEach((partition, readings) -> deliver(name, partition, false, readings));
  }

  /** Gives a network's monitor a command. */
  void file(Network network, String ticket, OperatorCommand command) {
    if (attempt(
        network,
        one ->
            one.monitor()
                .file(
                    ticket,
                    command,
                    command.time() == null ? Hops.NONE : command.time().toEpochMilli()))) {
      changed(network);
      wake.accept(network);
    }
  }

  /**
   * Deletes a network's state, and starts it again or not. Gives the offsets, by input partition,
   * up to which it had read.
   */
  Map<Integer, Long> restart(String name, boolean again) {
    Map<Integer, Long> read = delete(name, true);
    if (again) {
      start(name);
    }
    return read;
  }

  /** Takes a network out of quarantine, and returns whether it runs. */
  boolean resume(String name) {
    NetworkEntry entry = Objects.requireNonNull(entries.get(name));
    entry.quarantine = null;
    unsaved.add(name);
    open(name, entry);
    Network network = running.get(name);
    return network != null
        && attempt(
            network, one -> one.monitor().announce("an operator has taken it out of quarantine"));
  }

  void close() {
    running.values().forEach(Network::abandon);
  }

  void save() {
    for (String name : List.copyOf(unsaved)) {
      Network network = running.get(name);
      if (network != null) {
        attempt(network, one -> one.monitor().save());
      }
      NetworkEntry entry = entries.get(name);
      storage.put(DIRECTORY + name, entry == null ? null : entry.encode());
    }
    unsaved.clear();
  }

  private void forget(String name, String why) {
    delete(name, true);
    output.event(Notices.forgotten(instance.settings().config().name(), name, why, Instant.now()));
  }

  private NetworkEntry start(String name) {
    return start(name, deletions.occupies(prefix(name, "")) ? UUID.randomUUID().toString() : "");
  }

  private NetworkEntry start(String name, String image) {
    NetworkEntry entry = NetworkEntry.start(System.currentTimeMillis());
    entry.image = image;
    entries.put(name, entry);
    unsaved.add(name);
    open(name, entry);
    return entry;
  }

  private void open(String name, NetworkEntry entry) {
    try {
      if (Monitor.hasOtherHops(instance.settings().forNetwork(name), own(name))) {
        delete(name, true);
        start(name);
        output.status(
            name,
            StatusChanged.State.WARMING,
            Notices.REFILED + ", so it learns what is normal again");
        return;
      }
      Network network = new Network(instance, marks, name, own(name), output, entry.startedMs);
      running.put(name, network);
      wake.accept(network);
    } catch (RuntimeException e) {
      quarantine(name, e);
    }
  }

  /**
   * Deletes a network's state, and accounts for the readings and commands in it that have had no
   * outcome.
   */
  private Map<Integer, Long> delete(String name, boolean written) {
    // A batch comes just before its mark.
    Map<Integer, Long> read = new TreeMap<>(marks.offsets());
    erase(
        name,
        written,
        monitor -> {
          monitor
              .unused()
              .forEach(
                  reading -> {
                    read.merge(reading.partition(), reading.offset() + 1, Math::max);
                    if (!written && reading.complete()) {
                      output.discard(name, reading, false);
                    }
                  });
          monitor
              .unanswered()
              .forEach(
                  one ->
                      output.refuse(
                          one.ticket(),
                          one.command(),
                          Instant.ofEpochMilli(System.currentTimeMillis()),
                          "its network's state was deleted before its time came"));
        });
    return read;
  }

  /** Deletes a network's state, after a last look at it if it can be read. */
  private void erase(String name, boolean withReadings, Consumer<Monitor> last) {
    if (!has(name)) {
      return;
    }
    Network network = running.remove(name);
    try {
      last.accept(network == null ? stored(name, own(name)) : network.monitor());
      if (network != null && withReadings) {
        network.monitor().save();
      }
    } catch (RuntimeException e) {
      Failures.rethrowUnlessOwn(e);
      LOG.warn("The state of a network that is deleted cannot be read: {}", e.toString());
    }
    if (network != null) {
      network.abandon();
    }
    deletions.add(
        name, prefix(name, Objects.requireNonNull(entries.remove(name)).image), withReadings);
    deletions.proceed(output::hasRoom);
    unsaved.add(name);
  }

  private Monitor stored(String name, Storage state) {
    return new Monitor(instance.settings().forNetwork(name), name, state, output);
  }

  private void quarantine(String name, Throwable failure) {
    Failures.rethrowUnlessOwn(failure);
    Network network = running.remove(name);
    if (network != null) {
      network.abandon();
      try {
        // It has readings that no other record holds, and has put out events that must not repeat.
        network.monitor().save();
      } catch (RuntimeException e) {
        Failures.rethrowUnlessOwn(e);
        failure.addSuppressed(e);
      }
    }
    String why = Failures.describe(failure);
    NetworkEntry entry = Objects.requireNonNull(entries.get(name));
    entry.quarantine = why;
    storage.put(DIRECTORY + name, entry.encode());
    LOG.debug("A network is quarantined for this", failure);
    output.status(
        name,
        StatusChanged.State.FAILING,
        "it is quarantined (%s), and its readings are rejected; networks resume tries it again, and networks reset starts it afresh"
            .formatted(why));
  }

  private NetworkSummary summary(Map.Entry<String, NetworkEntry> named) {
    Instant heard = Instant.ofEpochMilli(named.getValue().heardMs);
    Network network = running.get(named.getKey());
    return network != null
        ? network.summary(heard)
        : new NetworkSummary(
            named.getKey(),
            NetworkSummary.State.QUARANTINED,
            0,
            0,
            Optional.empty(),
            heard,
            String.valueOf(named.getValue().quarantine));
  }

  /** The place of the state that came in the image of this id. */
  Storage loaded(String image) {
    return storage.within(loadedPrefix(image));
  }

  private Storage own(String name) {
    return storage.within(prefix(name, Objects.requireNonNull(entries.get(name)).image));
  }

  /** With its length first, no name's keys can start with another's. */
  private static String prefix(String name, String image) {
    return image.isEmpty() ? name.length() + ":" + name + "/" : loadedPrefix(image);
  }

  private static String loadedPrefix(String image) {
    return "loaded/" + image.length() + ":" + image + "/";
  }
}
