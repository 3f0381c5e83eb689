package io.driftmap.app.topology;

import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.Outcome;
import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.app.monitor.store.Shelf;
import io.driftmap.schemas.Rejection;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The second step: the monitors of one share of the networks. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
final class Monitors implements Processor<Integer, byte[], Address, byte[]> {
  static final String HOOK = "monitor-commit";

  private static final String DIRECTORY = "networks/";
  private static final Duration TICK = Duration.ofMillis(10);
  private static final long MOST_ROWS_IN_REFITS = 2_000_000;

  private final Wiring wiring;
  private final Map<String, Network> networks = new HashMap<>();
  private final Set<Network> busy = new LinkedHashSet<>();
  private final Set<Network> unsaved = new LinkedHashSet<>();
  private ProcessorContext<Address, byte[]> context;
  private Output output;
  private Shelf shelf;
  private Marks marks;
  private @Nullable Cancellable ticking;

  Monitors(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void init(ProcessorContext<Address, byte[]> context) {
    forget();
    this.context = context;
    output = new Output(context, wiring);
    shelf = new StoreShelf(context.getStateStore(Wiring.STORE));
    marks = new Marks(shelf.within("marks/"));
    shelf.keys(DIRECTORY).forEach(name -> wake(open(name)));
    BeforeCommit.run(context, HOOK, this::save);
    context.schedule(Duration.ofSeconds(1), PunctuationType.WALL_CLOCK_TIME, now -> survey());
  }

  @Override
  public void process(Record<Integer, byte[]> record) {
    Parcel parcel = Parcel.decode(record.value());
    if (parcel instanceof Parcel.Mark mark) {
      marks.note(mark);
    } else if (parcel instanceof Parcel.Readings readings) {
      deliver(readings);
    }
  }

  @Override
  public void close() {
    forget();
    wiring.telemetry().withdraw(this);
  }

  private void deliver(Parcel.Readings parcel) {
    Network network = networks.get(parcel.network());
    if (network == null) {
      int limit = wiring.settings().config().limits().networks();
      if (networks.size() >= limit) {
        refuse(parcel, "its partition has " + limit + " networks already; raise limits.networks");
        return;
      }
      shelf.put(DIRECTORY + parcel.network(), new byte[0]);
      network = open(parcel.network());
    }
    network.accept(parcel);
    unsaved.add(network);
    wake(network);
  }

  private void refuse(Parcel.Readings parcel, String why) {
    for (Reading reading : parcel.readings()) {
      if (reading.complete()) {
        output.rejected(
            wiring.settings().refusal(parcel.network(), reading, Rejection.Reason.LIMIT, why));
      } else {
        output.counted(Outcome.INCOMPLETE, 1);
      }
    }
  }

  private Network open(String name) {
    // With its length first, no name's keys can start with another's.
    Shelf own = shelf.within(name.length() + ":" + name + "/");
    Network network = new Network(wiring, marks, new Monitor(wiring.settings(), name, own, output));
    networks.put(name, network);
    return network;
  }

  /** Every punctuation asks for a commit, so the quick one runs only while there is work. */
  private void wake(Network network) {
    busy.add(network);
    if (ticking == null) {
      ticking = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> tick());
    }
  }

  private void tick() {
    for (Network network : List.copyOf(busy)) {
      if (network.collect()) {
        unsaved.add(network);
        // To the back of the queue, so that one network's backlog cannot keep the room.
        busy.remove(network);
        busy.add(network);
      }
    }
    long rows = busy.stream().mapToLong(Network::rowsInRefit).sum();
    for (Network network : List.copyOf(busy)) {
      long others = rows - network.rowsInRefit();
      if (!network.advance(others < MOST_ROWS_IN_REFITS)) {
        busy.remove(network);
      }
      rows = others + network.rowsInRefit();
    }
    if (busy.isEmpty() && ticking != null) {
      ticking.cancel();
      ticking = null;
    }
  }

  private void survey() {
    for (Network network : networks.values()) {
      if (!busy.contains(network) && network.noticeSilence()) {
        unsaved.add(network);
        wake(network);
      }
    }
    wiring
        .telemetry()
        .survey(this, networks.values().stream().map(Network::monitor).toList(), busy.size());
  }

  private void save() {
    marks.save();
    unsaved.forEach(network -> network.monitor().save());
    unsaved.clear();
  }

  private void forget() {
    busy.forEach(Network::abandon);
    networks.clear();
    busy.clear();
    unsaved.clear();
    ticking = null;
  }
}
