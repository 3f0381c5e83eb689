package io.driftmap.app.monitor.reading;

/** Stored state is damaged, or comes from a later release. */
public final class UnreadableStateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnreadableStateException(String problem) {
    super(
        "stored state is unreadable: "
            + problem
            + "; run the release that wrote it, or start afresh under another name");
  }
}
