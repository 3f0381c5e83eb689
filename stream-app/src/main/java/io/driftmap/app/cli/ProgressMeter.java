package io.driftmap.app.cli;

import io.driftmap.solver.field.Progress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows long work on standard error: as a bar on a terminal, and else as a line now and then. */
final class ProgressMeter implements Progress, AutoCloseable {
  private static final Duration QUIET = Duration.ofSeconds(1);
  private static final Duration BETWEEN_LINES = Duration.ofSeconds(10);

  private final Console console;
  private final String task;
  private final boolean terminal = isTerminal();
  private long due;
  private @Nullable ProgressBar bar;

  ProgressMeter(Console console, String task) {
    this.console = console;
    this.task = task;
    due = System.nanoTime() + QUIET.toNanos();
  }

  /** From Java 22 there may be a console without a terminal, and a new method tells them apart. */
  private static boolean isTerminal() {
    try {
      return Optional.ofNullable(System.console()).isPresent()
          && (Runtime.version().feature() < 22
              || (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(System.console()));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** A callback to run after each of so many equal steps. */
  Runnable counting(String stage, int steps) {
    AtomicInteger done = new AtomicInteger();
    return () -> update(stage, (double) done.incrementAndGet() / steps);
  }

  @Override
  public synchronized void update(String stage, double fraction) {
    long percent = Math.round(100 * fraction);
    if (System.nanoTime() - due < 0) {
      return;
    }
    if (!terminal) {
      console.note(task + ": " + stage + ", " + percent + "%");
      due = System.nanoTime() + BETWEEN_LINES.toNanos();
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(100)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .hideEta()
              .clearDisplayOnFinish()
              .build();
    }
    bar.stepTo(percent).setExtraMessage(stage);
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
