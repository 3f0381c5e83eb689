package io.driftmap.app.monitor;

/** Drives a monitor as the topology does, with its state saved by each refit. */
final class DueHops {
  private DueHops() {}

  static void close(Monitor monitor) {
    monitor.clock().release(monitor.clock().wantedMs());
    while (monitor.isBehind()) {
      Refit refit = monitor.begin().orElseThrow();
      refit.run((report, nanos) -> {});
      monitor.complete(refit);
    }
  }
}
