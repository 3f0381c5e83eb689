package io.driftmap.app.monitor.state;

import java.util.List;
import java.util.Map;

/**
 * Each sensor's habit of reporting, and the outages. A tick is an interval that brought readings.
 *
 * @param ticks how many there have been
 * @param watchedTicks those since the first window, as far as the warm-up counts them
 * @param sensors by id; the empty id is the whole network, whose ticks count from the epoch
 * @param silences by the tick at which a reading was due, how many sensors reached each length
 */
public record CoverageState(
    long ticks,
    long observedUntilMs,
    int watchedTicks,
    Map<String, Sensor> sensors,
    Map<Long, List<Integer>> silences,
    List<Outage> outages) {

  /** One sensor's record of reporting. */
  public record Sensor(
      double x,
      double y,
      long lastMs,
      long firstTick,
      long heardTick,
      List<Integer> spacings,
      double due,
      double missed,
      List<Gap> gaps,
      boolean lost,
      boolean muted) {}

  /**
   * A silence that has ended.
   *
   * @param afterMs the time of the last reading before it
   * @param reported whether it raised an alert
   */
  public record Gap(long afterMs, long ticks, boolean reported) {}

  /**
   * An incident of coverage.
   *
   * @param returned by sensor, the time of a return that is yet to be reported
   * @param announced how many silent sensors its latest event gave; negated while it is a notice,
   *     since those of earlier releases all paged
   */
  public record Outage(
      String id,
      long onsetMs,
      long latestOnsetMs,
      List<String> silent,
      Map<String, Long> returned,
      int waitedTicks,
      int announced,
      boolean amidChurn,
      boolean closed) {}
}
