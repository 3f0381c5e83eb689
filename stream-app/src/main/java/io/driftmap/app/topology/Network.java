package io.driftmap.app.topology;

import io.driftmap.app.config.Durations;
import io.driftmap.app.monitor.Monitor;
import io.driftmap.app.monitor.Refit;
import io.driftmap.app.monitor.reading.Reading;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One network's monitor, with all that depends on the wall clock: holds, refits and silence. */
final class Network {
  private record Running(Refit refit, CompletableFuture<Void> done) {}

  private final Wiring wiring;
  private final Marks marks;
  private final Monitor monitor;
  private final Hold hold;
  private @Nullable Running running;
  private long heardAt = System.nanoTime();
  private InputEnds.@Nullable Snapshot afterSilence;

  Network(Wiring wiring, Marks marks, Monitor monitor) {
    this.wiring = wiring;
    this.marks = marks;
    this.monitor = monitor;
    hold = new Hold(wiring.ends(), marks);
  }

  Monitor monitor() {
    return monitor;
  }

  void accept(Parcel.Readings parcel) {
    boolean alive = false;
    for (Reading reading : parcel.readings()) {
      alive |= monitor.accept(reading);
    }
    hold.heard(parcel);
    if (alive) {
      heardAt = System.nanoTime();
      afterSilence = null;
    }
  }

  /** Puts out a finished refit's results, and tells whether there was one. */
  boolean collect() {
    if (running == null || !running.done.isDone()) {
      return false;
    }
    running.done.join();
    monitor.complete(running.refit);
    running = null;
    return true;
  }

  /** Releases hops and, if there is room, starts their refit. Tells whether anything is left. */
  boolean advance(boolean room) {
    boolean held = hold.release(monitor.clock(), System.nanoTime());
    if (running == null && room) {
      running = monitor.begin().map(this::start).orElse(null);
    }
    return held || running != null || monitor.isBehind();
  }

  /** The readings that its refit keeps on the heap. */
  long rowsInRefit() {
    return running == null ? 0 : running.refit.rows();
  }

  /** Tells whether it has just fallen silent. That counts only once the input has been read. */
  boolean noticeSilence() {
    if (monitor.isSilent()) {
      return false;
    }
    Duration silence = wiring.settings().config().window().silence();
    afterSilence =
        afterSilence == null ? wiring.ends().since(heardAt + silence.toNanos()) : afterSilence;
    if (afterSilence == null || !marks.passedAll(afterSilence)) {
      return false;
    }
    monitor.fallSilent("no current reading has come for " + Durations.format(silence));
    return true;
  }

  void abandon() {
    if (running != null) {
      running.refit.abandon();
    }
  }

  private Running start(Refit refit) {
    return new Running(
        refit,
        CompletableFuture.runAsync(() -> refit.run(wiring.telemetry()::refitted), wiring.refits()));
  }
}
