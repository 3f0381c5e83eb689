package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.state.store.Storage;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The states of networks that were reset or forgotten, which go over as many transactions as they
 * need: first each unused reading is rejected, and then the keys are deleted. How far that has come
 * is stored, so a restart rejects no reading twice.
 */
final class Deletions {
  private static final Logger LOG = LoggerFactory.getLogger(Deletions.class);
  private static final int VERSION = 1;

  /** In place of a count: no reading is left, and the state may no longer be whole. */
  private static final long CLEARING = -1;

  private static final class Deletion {
    final String network;
    long discarded;
    @Nullable Iterator<Reading> readings;
    @Nullable Iterator<String> keys;

    Deletion(String network, long discarded) {
      this.network = network;
      this.discarded = discarded;
    }
  }

  private final Storage storage;
  private final Storage progress;
  private final BiFunction<String, Storage, Stream<Reading>> unused;
  private final BiConsumer<String, Reading> discard;

  /** By the prefix of the state's keys. */
  private final Map<String, Deletion> pending = new TreeMap<>();

  /** Each function takes a network's name first. {@code unused} reads its stored state. */
  Deletions(
      Storage storage,
      BiFunction<String, Storage, Stream<Reading>> unused,
      BiConsumer<String, Reading> discard) {
    this.storage = storage;
    this.unused = unused;
    this.discard = discard;
    progress = storage.within("deleting/");
    for (String prefix : progress.keys("")) {
      Unpacker in = new Unpacker(Objects.requireNonNull(progress.get(prefix)), VERSION);
      pending.put(prefix, new Deletion(in.text(), in.integer()));
    }
  }

  /** Takes over the saved state under a prefix. */
  void add(String network, String prefix, boolean withReadings) {
    pending.put(prefix, new Deletion(network, withReadings ? 0 : CLEARING));
    save(prefix);
  }

  /** Whether a prefix still holds a deleted state, so that no new one can go there. */
  boolean occupies(String prefix) {
    return pending.containsKey(prefix);
  }

  /** Rejects no more readings, because they were stored under another model. */
  void skipReadings() {
    pending.forEach(
        (prefix, one) -> {
          one.discarded = CLEARING;
          save(prefix);
        });
  }

  boolean isEmpty() {
    return pending.isEmpty();
  }

  /** Goes on for as long as there is room. */
  void proceed(BooleanSupplier room) {
    while (!pending.isEmpty() && room.getAsBoolean()) {
      String prefix = pending.keySet().iterator().next();
      Deletion one = Objects.requireNonNull(pending.get(prefix));
      Storage state = storage.within(prefix);
      if (one.discarded != CLEARING) {
        discardSome(one, state, room);
      }
      if (one.discarded == CLEARING && clearSome(one, state, room)) {
        pending.remove(prefix);
      }
      save(prefix);
    }
  }

  private void discardSome(Deletion one, Storage state, BooleanSupplier room) {
    try {
      if (one.readings == null) {
        one.readings = unused.apply(one.network, state).iterator();
        // Stream.skip would make the iterator read every hop at once.
        for (long done = 0; done < one.discarded; done++) {
          one.readings.next();
        }
      }
      for (; one.readings.hasNext(); one.discarded++) {
        if (!room.getAsBoolean()) {
          return;
        }
        discard.accept(one.network, one.readings.next());
      }
    } catch (RuntimeException e) {
      Failures.rethrowUnlessOwn(e);
      LOG.warn("The unused readings of a network that is deleted cannot be read: {}", e.toString());
    }
    one.readings = null;
    one.discarded = CLEARING;
  }

  private static boolean clearSome(Deletion one, Storage state, BooleanSupplier room) {
    Iterator<String> keys = one.keys == null ? state.keys("").iterator() : one.keys;
    one.keys = keys;
    while (keys.hasNext() && room.getAsBoolean()) {
      state.put(keys.next(), null);
    }
    return !keys.hasNext();
  }

  private void save(String prefix) {
    Deletion one = pending.get(prefix);
    progress.put(
        prefix,
        one == null
            ? null
            : new Packer(VERSION).text(one.network).integer(one.discarded).toBytes());
  }
}
