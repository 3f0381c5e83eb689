package io.driftmap.app.monitor.clock;

import io.driftmap.app.monitor.reading.Packer;
import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.app.monitor.reading.Unpacker;
import io.driftmap.app.monitor.store.Storage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A network's clocks, by input partition. They are stored as a snapshot and a journal of the votes
 * since, so that a commit writes in proportion to what arrived, and not to the network's size.
 */
final class PartitionClocks {
  private static final int VERSION = 1;
  private static final String SNAPSHOT = "lanes";
  private static final String JOURNAL = "votes/";

  private final Hops hops;
  private final int mostVoters;
  private final Storage storage;
  private final Map<Integer, PartitionClock> clocks = new TreeMap<>();
  private final List<Reading> unsaved = new ArrayList<>();
  private int journalPages;
  private int journalled;
  private boolean snapshotNeeded;

  PartitionClocks(Hops hops, int mostVoters, Storage storage) {
    this.hops = hops;
    this.mostVoters = mostVoters;
    this.storage = storage;
    byte[] snapshot = storage.getLarge(SNAPSHOT);
    if (snapshot.length > 0) {
      for (Unpacker in = new Unpacker(snapshot, VERSION); in.hasMore(); ) {
        open(in.natural()).unpack(in);
      }
    }
    replayJournal();
    snapshotNeeded = false;
  }

  Collection<PartitionClock> all() {
    return clocks.values();
  }

  @Nullable PartitionClock find(int partition) {
    return clocks.get(partition);
  }

  PartitionClock open(int partition) {
    snapshotNeeded |= !clocks.containsKey(partition);
    return clocks.computeIfAbsent(partition, unused -> new PartitionClock(hops, mostVoters));
  }

  /** As {@link PartitionClock#vote}. */
  boolean vote(PartitionClock clock, Reading reading) {
    snapshotNeeded = snapshotNeeded || ++journalled > clock.size() * clocks.size();
    if (!snapshotNeeded) {
      unsaved.add(reading);
    }
    return clock.vote(reading.sensor(), reading.timeMs());
  }

  void removeIf(Predicate<PartitionClock> finished) {
    snapshotNeeded |= clocks.values().removeIf(finished);
  }

  /** Each sensor's latest vote on any partition. */
  Map<String, Long> votes() {
    Map<String, Long> votes = new HashMap<>();
    all()
        .forEach(
            clock -> clock.forEachVote((sensor, time) -> votes.merge(sensor, time, Math::max)));
    return votes;
  }

  int voters() {
    int voters = 0;
    for (PartitionClock clock : all()) {
      voters += clock.size();
    }
    return voters;
  }

  void save() {
    if (snapshotNeeded) {
      Packer out = new Packer(VERSION);
      clocks.forEach((partition, clock) -> clock.pack(out.integer(partition)));
      storage.putLarge(SNAPSHOT, out.toBytes());
      while (journalPages > 0) {
        storage.putLarge(JOURNAL + --journalPages, new byte[0]);
      }
      journalled = 0;
      snapshotNeeded = false;
    } else if (!unsaved.isEmpty()) {
      Packer out = new Packer(VERSION);
      unsaved.forEach(
          vote -> out.integer(vote.partition()).text(vote.sensor()).integer(vote.timeMs()));
      storage.putLarge(JOURNAL + journalPages++, out.toBytes());
    }
    unsaved.clear();
  }

  private void replayJournal() {
    for (byte[] page = storage.getLarge(JOURNAL + 0);
        page.length > 0;
        page = storage.getLarge(JOURNAL + ++journalPages)) {
      for (Unpacker in = new Unpacker(page, VERSION); in.hasMore(); journalled++) {
        open(in.natural()).vote(in.text(), in.integer());
      }
    }
  }
}
