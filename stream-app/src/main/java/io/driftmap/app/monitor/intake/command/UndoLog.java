package io.driftmap.app.monitor.intake.command;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.state.store.Storage;
import java.util.Comparator;

/**
 * The commands that have acted since a checkpoint, and must act again if the clock returns to it.
 */
public final class UndoLog {
  private static final int VERSION = 1;
  private static final String RETURNED = "returned";

  private final Storage storage;
  private final CommandQueue acted;

  public UndoLog(Storage storage, Hops hops) {
    this.storage = storage;
    acted = new CommandQueue(storage.within("undoable/"), hops);
  }

  /** The hop to which the clock last came back, or {@link Hops#NONE}. */
  public long returnedMs() {
    byte[] stored = storage.get(RETURNED);
    return stored == null ? NONE : new Unpacker(stored, VERSION).integer();
  }

  /** Takes note of one that has acted after this hop. */
  public void add(FiledCommand filed, long closedMs) {
    // A time that the jump passed over will come again. One of the jump's own hops will not.
    acted.fileAnswered(filed.command(), filed.afterMs() > closedMs ? filed.timeMs() : NONE, NONE);
  }

  /** Files them again, for a clock that has come back to one hop, and closed up to another. */
  public void redo(CommandQueue commands, long returnedMs, long closedMs) {
    storage.put(RETURNED, new Packer(VERSION).integer(returnedMs).toBytes());
    acted.all().stream()
        .sorted(Comparator.comparingLong(FiledCommand::number))
        .forEach(one -> commands.fileAnswered(one.command(), one.timeMs(), closedMs));
    clear();
  }

  public void clear() {
    acted.clear();
  }
}
