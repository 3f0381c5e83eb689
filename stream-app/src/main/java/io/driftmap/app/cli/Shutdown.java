package io.driftmap.app.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Turns SIGTERM and Ctrl-C into a request to stop. The command then closes what it opened, in
 * order, and the process exits with the command's own status.
 */
final class Shutdown {
  private static final int PATIENCE_SECONDS = 60;
  private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

  private Shutdown() {}

  /** Completes when the process is asked to end. Only a command that heeds it should call this. */
  static CompletableFuture<Void> requested() {
    CompletableFuture<Void> requested = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> awaitCommand(requested), "shutdown"));
    return requested;
  }

  static void exit(int status) {
    STATUS.complete(status);
    System.exit(status);
  }

  private static void awaitCommand(CompletableFuture<Void> requested) {
    if (!STATUS.isDone()) {
      requested.complete(null);
      Runtime.getRuntime()
          .halt(STATUS.completeOnTimeout(1, PATIENCE_SECONDS, TimeUnit.SECONDS).join());
    }
  }
}
