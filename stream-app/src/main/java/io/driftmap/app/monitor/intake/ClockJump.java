package io.driftmap.app.monitor.intake;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.state.store.Storage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;

/**
 * The last time that a network's clock crossed a gap longer than its window, and the evidence that
 * this was wrong. An outage and a wrong date look alike until readings go on inside the gap. Those
 * are held, and refute the jump once they outweigh the readings that came after it.
 *
 * <p>A network's start counts as a jump from {@link Hops#NONE}, since its first dates may be wrong.
 */
public final class ClockJump {
  private static final int VERSION = 1;
  private static final String KEY = "state";
  private static final long NO_JUMP = Long.MAX_VALUE;

  /** With this many readings a sensor, the time after a jump is itself worth coming back to. */
  private static final int READINGS_TO_SETTLE = 24;

  /** The lead, in readings a sensor, by which one side wins. With two, the readings "go on". */
  private static final int LEAD = 2;

  /** The gap must also bring one reading for so many since, or a backfill would undo months. */
  private static final int SUPPORT_PER_HELD = 4;

  private final Hops hops;
  private final Storage storage;
  final HeldReadings held;
  private final Set<String> heldSensors = new HashSet<>();

  private long fromMs = NO_JUMP;
  private long gapEndMs;

  /** The readings that were admitted since the jump. */
  private long support;

  /** The held readings, less those admitted since the first was held. */
  private long lead;

  /** The sensors that kept the clock when the first reading was held. */
  private int voters;

  private boolean refuted;
  private boolean changed;

  ClockJump(Hops hops, Storage storage) {
    this.hops = hops;
    this.storage = storage;
    held = new HeldReadings(storage);
    byte[] saved = storage.get(KEY);
    if (saved != null) {
      Unpacker in = new Unpacker(saved, VERSION);
      fromMs = in.integer();
      gapEndMs = in.integer();
      support = in.integer();
      lead = in.integer();
      voters = in.natural();
      refuted = in.flag();
      held.undecided().filter(this::isNew).forEach(r -> heldSensors.add(r.sensor()));
    }
  }

  boolean exists() {
    return fromMs != NO_JUMP;
  }

  /** The last hop with readings before the gap. With no jump, it is after every hop. */
  public long fromMs() {
    return fromMs;
  }

  public boolean isRefuted() {
    return refuted;
  }

  /** One wrong date often follows another, and the place to return to is before the first. */
  boolean mayBeReplaced(int sensors) {
    return !refuted
        && (!exists() || fromMs == NONE || support >= (long) READINGS_TO_SETTLE * sensors);
  }

  void begin(long beforeMs, long afterMs) {
    fromMs = beforeMs;
    gapEndMs = afterMs;
    support = 0;
    changed = true;
  }

  /** Forgets a jump that is undone, and gives the readings that were held. */
  List<Reading> undo() {
    List<Reading> readings = held.release();
    end();
    return readings;
  }

  /** Forgets the jump. Any readings that were held have lost. */
  void end() {
    changed |= exists();
    fromMs = NO_JUMP;
    refuted = false;
    lose();
  }

  /** Whether a late reading would have been in time, but for the jump. */
  boolean skipped(Reading reading) {
    return exists()
        && reading.timeMs() >= hops.windowStartMs(hops.nextMs(fromMs))
        && reading.timeMs() < gapEndMs;
  }

  /** Holds a reading that the jump {@link #skipped}, and weighs the evidence. */
  void hold(Reading reading, IntSupplier presentVoters) {
    if (held.count() == 0) {
      voters = presentVoters.getAsInt();
    }
    held.add(reading);
    changed = true;
    if (isNew(reading)) {
      lead++;
      heldSensors.add(reading.sensor());
      long sensors = heldSensors.size();
      // At the start there is nothing to come back to, so only little may be given up.
      refuted =
          2 * sensors > voters
              && lead >= Math.max(LEAD * sensors, support / SUPPORT_PER_HELD)
              && (fromMs != NONE || support <= READINGS_TO_SETTLE * sensors);
    }
  }

  /** Counts an admitted reading, by which the held ones may lose. */
  void support(Reading reading) {
    if (!exists()) {
      return;
    }
    support++;
    gapEndMs = Math.min(gapEndMs, reading.timeMs());
    changed = true;
    if (held.count() > 0 && --lead < -(long) LEAD * voters) {
      lose();
    }
  }

  void save() {
    held.save();
    if (changed) {
      Packer out = new Packer(VERSION).integer(fromMs).integer(gapEndMs).integer(support);
      storage.put(KEY, exists() ? out.integer(lead).integer(voters).flag(refuted).toBytes() : null);
      changed = false;
    }
  }

  /** A second copy of a reading from before the gap is no evidence. */
  private boolean isNew(Reading reading) {
    return reading.timeMs() >= fromMs;
  }

  private void lose() {
    held.lose();
    heldSensors.clear();
    lead = 0;
  }
}
