package io.driftmap.app.monitor.intake;

import static io.driftmap.app.monitor.intake.clock.Hops.NONE;

import io.driftmap.app.monitor.intake.clock.Hops;
import io.driftmap.app.monitor.intake.clock.NetworkClock;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.output.Listener;
import io.driftmap.app.monitor.output.Outcome;
import io.driftmap.app.monitor.settings.Settings;
import io.driftmap.app.monitor.state.store.ReadingStore;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.schemas.Rejection;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Decides what becomes of each arriving reading: it is filed under a hop, held, or rejected. All of
 * it depends on the order of the readings alone, and not on when hops close.
 */
public final class Admission {
  /** So many deferred readings are taken up at once, well within a transaction's time. */
  private static final int PAGE = 10_000;

  public final NetworkClock clock;
  public final ReadingStore readings;
  public final ClockJump jump;

  private final Settings settings;
  private final Hops hops;
  private final String network;
  private final Listener listener;
  private final Runnable startOver;

  /** By page, what arrived while the clock was waiting to go back. */
  private final ReadingStore deferred;

  /** The last sealed hop that was checked for a jump. */
  private long checkedMs;

  /** {@code startOver} is run when the clock has gone back to its start. */
  public Admission(
      Settings settings, String network, Storage storage, Listener listener, Runnable startOver) {
    this.settings = settings;
    this.hops = settings.hops();
    this.network = network;
    this.listener = listener;
    this.startOver = startOver;
    clock = new NetworkClock(hops, settings.config().limits().sensors(), storage);
    readings = new ReadingStore(storage.within("readings/"));
    deferred = new ReadingStore(storage.within("deferred/"));
    jump = new ClockJump(hops, storage.within("jump/"));
    checkedMs = clock.sealedMs();
  }

  /** Takes a reading, and returns whether it shows that the network is alive. */
  public boolean accept(Reading reading) {
    if (!reading.complete()) {
      listener.counted(Outcome.INCOMPLETE, 1);
    }
    if (!isDeferring()) {
      return admit(reading, true);
    }
    long page = deferred.hops().isEmpty() ? 0 : deferred.hops().last();
    deferred.add(deferred.count(page) < PAGE ? page : page + 1, reading);
    return true;
  }

  /** Whether readings are queued behind a return of the clock. */
  public boolean isDeferring() {
    return jump.isRefuted() || !deferred.hops().isEmpty();
  }

  /** Admits the next page of deferred readings, and returns whether there was one to admit. */
  public boolean admitDeferred() {
    if (jump.isRefuted() || deferred.hops().isEmpty()) {
      return false;
    }
    long page = deferred.hops().first();
    for (Reading reading : deferred.take(page)) {
      if (jump.isRefuted()) {
        deferred.add(page, reading);
      } else {
        admit(reading, true);
      }
    }
    return true;
  }

  /** Sets the clock to where it was before its jump, and admits the readings that were held. */
  public void goBack() {
    clock.restartAt(jump.fromMs());
    checkedMs = clock.sealedMs();
    jump.undo().forEach(reading -> admit(reading, false));
  }

  /** Looks for a gap longer than the window among the hops that were sealed since the last call. */
  public void checkForJump() {
    long sealedMs = clock.sealedMs();
    if (jump.exists() && sealedMs < jump.fromMs() && !jump.isRefuted()) {
      // A further partition has opened those hops again.
      jump.end();
    }
    for (long hopEndMs = checkedMs; hopEndMs < sealedMs; ) {
      Long nextMs = readings.hops().higher(hopEndMs);
      long reachedMs = nextMs == null ? sealedMs : Math.min(nextMs, sealedMs);
      if (hops.windowStartMs(reachedMs) > hopEndMs && jump.mayBeReplaced(clock.maxVoters())) {
        jump.end();
        jump.begin(hopEndMs, (nextMs == null ? sealedMs : nextMs) - hops.hopMs());
      }
      hopEndMs = reachedMs;
    }
    checkedMs = sealedMs;
  }

  /** The readings that are far ahead of the clock, held, or deferred. */
  public long waiting() {
    return readings.countAfter(clock.horizonMs()) + jump.held.count() + deferred.countAfter(NONE);
  }

  /** The readings that are filed under no hop, because the clock may go back. */
  public Stream<Reading> held() {
    return Stream.concat(jump.held.all(), deferred.after(NONE));
  }

  /** Whether {@link #rejectLost} has work. */
  public boolean hasLost() {
    return jump.held.hasLost();
  }

  /** Rejects the held readings for which the clock is not going back, while there is room. */
  public void rejectLost(BooleanSupplier room) {
    while (hasLost() && room.getAsBoolean()) {
      jump.held.takeLost().forEach(this::rejectLate);
    }
  }

  /** Releases every hop that no long gap parts from the clock's time. */
  public void releaseRest() {
    long horizonMs = Math.max(clock.releasedMs(), hops.endMsAfter(clock.timeMs()));
    for (long hopEndMs : readings.hops().tailSet(horizonMs, false)) {
      if (hopEndMs - horizonMs <= hops.lengthMs() + hops.graceMs()) {
        horizonMs = hopEndMs;
      }
    }
    releaseReadingsUpTo(horizonMs);
  }

  public void releaseReadingsUpTo(long horizonMs) {
    Long lastMs = readings.hops().floor(horizonMs);
    clock.release(Math.max(clock.wantedMs(), lastMs == null ? NONE : lastMs));
  }

  public void rejectRest(long closedMs) {
    String why = "its time is far ahead of the network's other sensors";
    readings.drainAfter(closedMs, reading -> reject(reading, Rejection.Reason.INVALID, why));
    jump.end();
    rejectLost(() -> true);
    deferred.drainAfter(NONE, this::rejectLate);
  }

  public void save() {
    checkForJump();
    readings.save();
    deferred.save();
    jump.save();
    clock.save();
  }

  private void rejectLate(Reading reading) {
    reject(reading, Rejection.Reason.LATE, OpenWindow.lateness(reading, clock.earliestMs()));
  }

  /** An incomplete reading has had its outcome already. */
  private void reject(Reading reading, Rejection.Reason reason, String why) {
    if (reading.complete()) {
      listener.rejected(settings.refusal(network, reading, reason, why));
    }
  }

  private boolean admit(Reading reading, boolean mayHold) {
    checkForJump();
    long earliestMs = clock.earliestMs();
    long hopEndMs = clock.admit(reading);
    if (hopEndMs == NetworkClock.LATE) {
      if (mayHold && jump.skipped(reading) && jump.held.count() < maxWaiting()) {
        jump.hold(reading, clock::voters);
        return jump.isRefuted();
      }
      rejectLate(reading);
      return false;
    }
    long horizonMs = clock.horizonMs();
    if (hopEndMs > horizonMs && readings.countAfter(horizonMs) >= maxWaiting()) {
      reject(
          reading,
          Rejection.Reason.LIMIT,
          "%s readings are already waiting ahead of the network's clock; correct the sensors' clocks, or raise limits.waiting"
              .formatted(maxWaiting()));
    } else {
      readings.add(hopEndMs, reading);
    }
    jump.support(reading);
    if (reading.timeMs() < earliestMs && clock.overturn()) {
      startOver.run();
      checkedMs = NONE;
      jump.undo().forEach(held -> admit(held, false));
    }
    return clock.isCurrent(reading.timeMs()) || clock.wantedMs() > clock.releasedMs();
  }

  private int maxWaiting() {
    return settings.config().limits().waiting();
  }
}
