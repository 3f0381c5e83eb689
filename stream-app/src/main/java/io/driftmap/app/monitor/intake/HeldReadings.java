package io.driftmap.app.monitor.intake;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.app.monitor.state.store.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The readings that wait to see whether a {@link ClockJump} is undone. A gateway's backfill can be
 * far more than one transaction can reject, so they are kept in pages, and those that have lost
 * stay where they are until each page has had its turn.
 */
final class HeldReadings {
  private static final int VERSION = 1;
  private static final int PAGE = 1000;
  private static final long NO_PAGE = -1;

  /** The key of the last page that has lost. */
  private static final String LOST = "lost";

  private final Storage storage;
  private final ReadingStore pages;
  private long lastLost;

  HeldReadings(Storage storage) {
    this.storage = storage;
    pages = new ReadingStore(storage.within("held/"));
    byte[] stored = storage.get(LOST);
    lastLost = stored == null ? NO_PAGE : new Unpacker(stored, VERSION).integer();
  }

  void add(Reading reading) {
    long last = pages.hops().isEmpty() ? NO_PAGE : pages.hops().last();
    pages.add(last > lastLost && pages.count(last) < PAGE ? last : last + 1, reading);
  }

  /** How many have not lost. */
  long count() {
    return pages.countAfter(lastLost);
  }

  Stream<Reading> undecided() {
    return pages.after(lastLost);
  }

  /** Those that have lost too. */
  Stream<Reading> all() {
    return pages.after(NO_PAGE);
  }

  /** Takes out those that have not lost. */
  List<Reading> release() {
    List<Reading> readings = new ArrayList<>();
    pages.drainAfter(lastLost, readings::add);
    return readings;
  }

  void lose() {
    if (count() > 0) {
      lastLost = pages.hops().last();
      storage.put(LOST, new Packer(VERSION).integer(lastLost).toBytes());
    }
  }

  boolean hasLost() {
    return lastLost != NO_PAGE;
  }

  /** Takes out the next page of those that have lost, of which there must be one. */
  List<Reading> takeLost() {
    long page = pages.hops().first();

    if (page == lastLost) {
      lastLost = NO_PAGE;
      storage.put(LOST, null);
    }
    return pages.take(page);
  }

  void save() {
    pages.save();
  }
}
