package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.intake.reading.UnreadableStateException;
import io.driftmap.app.topology.instance.HeapBudget;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.apache.kafka.common.KafkaException;

/** Whose fault it is that a step of a network threw, and how that is told. */
final class Failures {
  private static final int MAX_CHARACTERS = 300;

  private Failures() {}

  /** Trouble with Kafka, the disk or the heap is the whole instance's, and no network's fault. */
  static void rethrowUnlessOwn(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof KafkaException kafka) {
        throw kafka;
      } else if (cause instanceof RejectedExecutionException stopping) {
        throw stopping;
      } else if (cause instanceof OutOfMemoryError memory) {
        throw memory;
      }
    }
  }

  /** A short cause, for the operator. */
  static String describe(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    String text =
        cause instanceof UnreadableStateException unreadable
            ? unreadable.fault()
            : cause instanceof HeapBudget.Exceeded
                ? String.valueOf(cause.getMessage())
                : cause.toString();
    return text.substring(0, Math.min(text.length(), MAX_CHARACTERS));
  }
}
