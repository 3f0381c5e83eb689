package io.driftmap.app.monitor;

import io.driftmap.app.monitor.clock.Hops;
import io.driftmap.app.monitor.reading.Packer;
import io.driftmap.app.monitor.reading.Unpacker;
import io.driftmap.app.monitor.store.ReadingStore;
import io.driftmap.app.monitor.store.Storage;

/** A copy of a network's window and pipeline from before its clock jumped. */
final class Checkpoint {
  private static final int VERSION = 1;
  private static final String HEAD = "head";
  private static final String PIPELINE = "pipeline";

  private final Storage storage;
  private final ReadingStore window;
  private boolean exists;
  private long jumpFromMs;
  private long closedMs;

  Checkpoint(Storage storage) {
    this.storage = storage;
    window = new ReadingStore(storage.within("readings/"));
    byte[] head = storage.get(HEAD);
    if (head != null) {
      Unpacker in = new Unpacker(head, VERSION);
      exists = true;
      jumpFromMs = in.integer();
      closedMs = in.integer();
    }
  }

  /** Whether it was taken for the jump from this hop. */
  boolean isFor(long hopEndMs) {
    return exists && jumpFromMs == hopEndMs;
  }

  /** The last hop that had closed. */
  long closedMs() {
    return closedMs;
  }

  byte[] pipeline() {
    return storage.getLarge(PIPELINE);
  }

  void take(long fromMs, long lastClosedMs, ReadingStore readings, byte[] pipeline) {
    window.drainAfter(Hops.NONE, reading -> {});
    copy(readings, lastClosedMs, window);
    window.save();
    storage.putLarge(PIPELINE, pipeline);
    storage.put(HEAD, new Packer(VERSION).integer(fromMs).integer(lastClosedMs).toBytes());
    exists = true;
    jumpFromMs = fromMs;
    closedMs = lastClosedMs;
  }

  /** Puts the window's readings back, and deletes the copy. */
  void restoreInto(ReadingStore readings) {
    copy(window, closedMs, readings);
    window.drainAfter(Hops.NONE, reading -> {});
    storage.putLarge(PIPELINE, new byte[0]);
    storage.put(HEAD, null);
    exists = false;
  }

  private static void copy(ReadingStore from, long lastEndMs, ReadingStore to) {
    for (long hopEndMs : from.hops().headSet(lastEndMs, true)) {
      from.read(hopEndMs).forEach(reading -> to.add(hopEndMs, reading));
    }
  }
}
