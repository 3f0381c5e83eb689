package io.driftmap.app.config;

/**
 * What a monitor refuses to go beyond, so that a runaway producer cannot exhaust its memory.
 *
 * @param sensors the most sensors in one network's window
 * @param readings the most readings in one network's window
 * @param networks the most networks on one partition
 */
public record Limits(int sensors, int readings, int networks) {
  private static final int MOST = 1_000_000_000;

  static Limits read(Section limits) {
    limits.allow("sensors", "readings", "networks");
    return new Limits(
        limits.count("sensors", 1, MOST).orElse(250_000),
        limits.count("readings", 1, MOST).orElse(10_000_000),
        limits.count("networks", 1, MOST).orElse(10_000));
  }
}
