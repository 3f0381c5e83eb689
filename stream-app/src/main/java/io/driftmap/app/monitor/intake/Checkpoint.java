package io.driftmap.app.monitor.intake;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.state.store.Blob;
import io.driftmap.app.monitor.state.store.Journal;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.app.monitor.state.store.Storage;
import java.util.List;

/**
 * A network's window and pipeline from before its clock jumped. They stay where they are, and are
 * kept from being deleted. Earlier releases made a copy of both.
 */
public final class Checkpoint {
  private static final int VERSION = 1;
  private static final String HEAD = "head";
  private static final String COPIED_PIPELINE = "pipeline";

  private final Storage storage;
  private final ReadingStore copiedWindow;
  private boolean exists;
  private long jumpFromMs;
  private long closedMs;

  /** The readings of the hops after this, up to {@link #closedMs}, are kept. */
  private long keptFromMs;

  public Checkpoint(Storage storage) {
    this.storage = storage;
    copiedWindow = new ReadingStore(storage.within("readings/"));
    byte[] head = storage.get(HEAD);
    if (head != null) {
      Unpacker in = new Unpacker(head, VERSION);
      exists = true;
      jumpFromMs = in.integer();
      closedMs = in.integer();
      keptFromMs = in.hasMore() ? in.integer() : closedMs;
    }
  }

  public boolean exists() {
    return exists;
  }

  /** Whether it was taken for the jump from this hop. */
  public boolean isFor(long hopEndMs) {
    return exists && jumpFromMs == hopEndMs;
  }

  /** Whether it needs this hop's readings. */
  public boolean keeps(long hopEndMs) {
    return exists && hopEndMs > keptFromMs && hopEndMs <= closedMs;
  }

  public void take(long fromMs, long firstKeptMs, long lastClosedMs, Journal journal) {
    delete();
    journal.pin();
    storage.put(
        HEAD,
        new Packer(VERSION).integer(fromMs).integer(lastClosedMs).integer(firstKeptMs).toBytes());
    exists = true;
    jumpFromMs = fromMs;
    closedMs = lastClosedMs;
    keptFromMs = firstKeptMs;
  }

  /** Goes back to it, and gives the last hop that had closed. */
  public long restoreInto(ReadingStore readings, Journal journal) {
    byte[] copy = storage.getLarge(COPIED_PIPELINE);
    if (copy.length > 0 || !journal.isPinned()) {
      journal.clear();
      journal.snapshot(Blob.of(copy));
      journal.write(() -> true);
      copiedWindow
          .hops()
          .forEach(
              hopEndMs ->
                  copiedWindow.read(hopEndMs).forEach(reading -> readings.add(hopEndMs, reading)));
    } else {
      journal.revert();
    }
    delete();
    return closedMs;
  }

  public void delete() {
    List.copyOf(copiedWindow.hops()).forEach(copiedWindow::drop);
    storage.putLarge(COPIED_PIPELINE, new byte[0]);
    storage.put(HEAD, null);
    exists = false;
  }
}
