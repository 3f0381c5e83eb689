package io.driftmap.app.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Turns SIGTERM and Ctrl-C into a request to stop. The command then closes what it opened, in
 * order, and the process exits with the command's own status, which a shutdown hook could not give
 * it.
 */
final class Shutdown {
  private static final int PATIENCE_SECONDS = 50;
  private static final CompletableFuture<Void> REQUESTED = new CompletableFuture<>();

  private Shutdown() {}

  /** Completes when the process is asked to end. Only a command that heeds it should call this. */
  static CompletableFuture<Void> requested() {
    try {
      // By reflection, since the compiler's warning about this supported class cannot be silenced.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle action =
          MethodHandles.lookup()
              .findStatic(Shutdown.class, "onSignal", MethodType.methodType(void.class));
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(action, 0, signal));
      for (String name : List.of("TERM", "INT")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(Shutdown.class)
          .warn("A signal will end this JVM at once, as a crash would");
    }
    return REQUESTED.copy();
  }

  /** A second signal, or a command that does not finish, ends the process as a crash would. */
  static void onSignal() {
    int grace = REQUESTED.complete(null) ? PATIENCE_SECONDS : 0;
    CompletableFuture.delayedExecutor(grace, TimeUnit.SECONDS, Runnable::run)
        .execute(() -> System.exit(1));
  }
}
