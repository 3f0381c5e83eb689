package io.driftmap.app.monitor.state.store;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One network's readings, filed in arrival order under the hop at which they enter the window. A
 * save appends one chunk to each hop that grew, so no reading is written twice, and a backlog waits
 * on the storage and not on the heap.
 */
public final class ReadingStore {
  private static final int VERSION = 1;

  private static final class Bucket {
    final long hopEndMs;
    int chunks;

    /** The readings in its chunks, or -1 until they are counted. */
    int stored;

    List<Reading> unsaved = new ArrayList<>();

    Bucket(long hopEndMs) {
      this.hopEndMs = hopEndMs;
    }

    String key(int chunk) {
      return hopEndMs + "/" + chunk;
    }
  }

  private final Storage storage;
  private final NavigableMap<Long, Bucket> buckets = new TreeMap<>();
  private final Set<Bucket> grown = new LinkedHashSet<>();

  /** The last answer of {@link #countAfter}, which is kept up to date. */
  private long countedAfterMs = Long.MAX_VALUE;

  private long counted;

  public ReadingStore(Storage storage) {
    this.storage = storage;
    for (String key : storage.keys("")) {
      buckets.computeIfAbsent(Long.parseLong(key.substring(0, key.indexOf('/'))), Bucket::new)
          .chunks++;
    }
    buckets.values().forEach(bucket -> bucket.stored = -1);
  }

  /** The ends of the hops that have readings. */
  public NavigableSet<Long> hops() {
    return Collections.unmodifiableNavigableSet(buckets.navigableKeySet());
  }

  public void add(long hopEndMs, Reading reading) {
    Bucket bucket = buckets.computeIfAbsent(hopEndMs, Bucket::new);
    if (bucket.unsaved.isEmpty()) {
      grown.add(bucket);
    }
    bucket.unsaved.add(reading);
    counted += hopEndMs > countedAfterMs ? 1 : 0;
  }

  public int count(long hopEndMs) {
    Bucket bucket = buckets.get(hopEndMs);
    if (bucket == null) {
      return 0;
    }
    if (bucket.stored < 0) {
      bucket.stored = read(hopEndMs).size() - bucket.unsaved.size();
    }
    return bucket.stored + bucket.unsaved.size();
  }

  /** The readings of all later hops. It costs only the hops between this and the last one asked. */
  public long countAfter(long hopEndMs) {
    if (hopEndMs != countedAfterMs) {
      long fromMs = Math.min(hopEndMs, countedAfterMs);
      long toMs = Math.max(hopEndMs, countedAfterMs);
      long between = hops().subSet(fromMs, false, toMs, true).stream().mapToLong(this::count).sum();
      counted += hopEndMs < countedAfterMs ? between : -between;
      countedAfterMs = hopEndMs;
    }
    return counted;
  }

  /** The readings of all later hops, which are read a hop at a time. */
  public Stream<Reading> after(long hopEndMs) {
    return List.copyOf(hops().tailSet(hopEndMs, false)).stream()
        .flatMap(laterMs -> read(laterMs).stream());
  }

  /** Passes on the readings of all later hops, and forgets them. */
  public void drainAfter(long hopEndMs, Consumer<Reading> sink) {
    List.copyOf(hops().tailSet(hopEndMs, false)).forEach(laterMs -> take(laterMs).forEach(sink));
  }

  /** Gives the hop's readings, and forgets them. */
  public List<Reading> take(long hopEndMs) {
    List<Reading> readings = read(hopEndMs);
    drop(hopEndMs);
    return readings;
  }

  /** A new list of the hop's readings. */
  public List<Reading> read(long hopEndMs) {
    List<Reading> readings = new ArrayList<>();
    Bucket bucket = buckets.get(hopEndMs);
    if (bucket != null) {
      for (int chunk = 0; chunk < bucket.chunks; chunk++) {
        readings.addAll(read(bucket, chunk));
      }
      readings.addAll(bucket.unsaved);
    }
    return readings;
  }

  /** Forgets those at these places of {@link #read}. Only the chunks that hold one are written. */
  public void remove(long hopEndMs, BitSet places) {
    Bucket bucket = buckets.get(hopEndMs);
    if (bucket == null || places.isEmpty()) {
      return;
    }
    counted -= hopEndMs > countedAfterMs ? places.cardinality() : 0;
    bucket.stored = -1;
    int first = 0;
    for (int chunk = 0; chunk < bucket.chunks; chunk++) {
      List<Reading> all = read(bucket, chunk);
      List<Reading> kept = without(all, places, first);
      if (kept.size() < all.size()) {
        storage.put(bucket.key(chunk), Reading.pack(kept, new Packer(VERSION)));
      }
      first += all.size();
    }
    bucket.unsaved = without(bucket.unsaved, places, first);
  }

  /** Forgets the hop's readings. */
  public void drop(long hopEndMs) {
    counted -= hopEndMs > countedAfterMs ? count(hopEndMs) : 0;
    Bucket bucket = buckets.remove(hopEndMs);
    if (bucket != null) {
      grown.remove(bucket);
      for (int chunk = 0; chunk < bucket.chunks; chunk++) {
        storage.put(bucket.key(chunk), null);
      }
    }
  }

  public void save() {
    for (Bucket bucket : grown) {
      Reading.pack(
          bucket.unsaved,
          () -> new Packer(VERSION),
          chunk -> storage.put(bucket.key(bucket.chunks++), chunk));
      bucket.stored += bucket.stored < 0 ? 0 : bucket.unsaved.size();
      bucket.unsaved = new ArrayList<>();
    }
    grown.clear();
  }

  private List<Reading> read(Bucket bucket, int chunk) {
    byte[] bytes = storage.get(bucket.key(chunk));
    if (bytes == null) {
      throw new UnreadableStateException("a chunk of readings is missing");
    }
    return Reading.unpack(new Unpacker(bytes, VERSION));
  }

  private static List<Reading> without(List<Reading> readings, BitSet places, int first) {
    return IntStream.range(0, readings.size())
        .filter(at -> !places.get(first + at))
        .mapToObj(readings::get)
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
