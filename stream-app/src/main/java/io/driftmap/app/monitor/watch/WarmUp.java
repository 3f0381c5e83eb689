package io.driftmap.app.monitor.watch;

/** How many beats after its first full window a network's alerts begin, and are complete. */
public final class WarmUp {
  /** A large shift can be told. */
  public static final int FIRST_ALERT = 20;

  /** Any can. */
  public static final int FULL = 100;

  private WarmUp() {}
}
