package io.driftmap.app.monitor.coverage;

import static io.driftmap.app.monitor.coverage.Heartbeat.MIN_MISSED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds sensors that have fallen silent. A silence is reported when it is none of the sensor's own
 * habits, lost readings cannot explain it, and its like is not ordinary in the fleet.
 *
 * <p>Sensors whose readings were due together are tested as a group first: their number against a
 * Poisson count of the silences that begin by chance. That needs fewer missed readings than a test
 * of each, and sees an outage amid churn that hides the loss of any one sensor.
 *
 * <p>It is to be called once for each tick of its {@link Presence}.
 */
final class CoverageDetector {
  /**
   * The shares of the false alerts. A group is tested at each length, and a sensor in effect once.
   */
  private static final double GROUP_SHARE = 0.02;

  private static final double SENSOR_SHARE = 0.05;

  /** A sensor alone must be silent this many times as long as is ordinary for it, or the fleet. */
  private static final int LENGTH_MARGIN = 2;

  /** A group must be this many times as large as is ordinary. */
  private static final int SIZE_MARGIN = 2;

  /** A sensor that is a reading behind its group joins it, if loss explains that less than this. */
  private static final double JOINING_CHANCE = 0.01;

  /** A group waits until few of it, in number or as a share, are silent through loss alone. */
  private static final double MAX_BYSTANDERS = 0.25;

  private static final double MAX_BYSTANDER_SHARE = 0.01;

  /** A kind of silence is ordinary if it comes once in this many ticks. */
  private static final double ORDINARY_EVERY_TICKS = 50;

  /** A fleet has churn if it is ordinary for a sensor to miss this many readings. */
  private static final int CHURN_MISSED = 8;

  /** There, one sensor's silence is ordinary even if its like comes only this often. */
  private static final long CHURN_EVERY_MS = Duration.ofDays(7).toMillis();

  /**
   * Whatever is ordinary in the fleet, a sensor that has been gone for longer is worth a notice.
   */
  private static final long MAX_PATIENCE_MS = Duration.ofDays(14).toMillis();

  /** The fleet's record must be this many times as long as the silences that it is asked about. */
  private static final int RECORD_PER_LENGTH = 8;

  private final Presence presence;
  private final double falseAlarmTicks;

  /** With the fewest ticks, on average, between false alerts of any kind. */
  CoverageDetector(Presence presence, double falseAlarmTicks) {
    this.presence = presence;
    this.falseAlarmTicks = falseAlarmTicks;
  }

  List<Loss> inspect() {
    List<Loss> losses = new ArrayList<>();
    Map<String, Heartbeat> silent = new TreeMap<>();
    TreeMap<Long, List<Heartbeat>> overdue = new TreeMap<>();
    presence.sensors.forEach(
        (id, sensor) -> {
          if (isUnexplained(sensor)) {
            silent.put(id, sensor);
            if (missed(sensor) >= MIN_MISSED) {
              overdue.computeIfAbsent(sensor.dueTick(), unused -> new ArrayList<>()).add(sensor);
            }
          }
        });
    // The latest first, since an outage takes in the lossy sensors that had just missed a reading.
    for (long dueTick : overdue.descendingKeySet()) {
      List<Heartbeat> group = new ArrayList<>(overdue.getOrDefault(dueTick, List.of()));
      group.removeIf(sensor -> sensor.lost);
      boolean alone = group.stream().anyMatch(this::isLostAlone);
      if (!group.isEmpty()) {
        group.addAll(overdue.getOrDefault(dueTick - 1, List.of()));
        group.removeIf(sensor -> sensor.lost);
        boolean together = isLostTogether(group, dueTick);
        if (together || alone) {
          losses.add(lose(silent, dueTick, together));
        }
      }
    }
    return losses;
  }

  private boolean isUnexplained(Heartbeat sensor) {
    long missed = missed(sensor);
    return missed >= MIN_MISSED - 1
        && missed <= SilenceTable.MAX_MISSED
        && sensor.isRegular()
        && !sensor.lost
        && !sensor.isHabit(presence.tick, presence.intervalMs());
  }

  private boolean isLostAlone(Heartbeat sensor) {
    long missed = missed(sensor);
    boolean overdue = (presence.tick - sensor.heardTick) * presence.intervalMs() > MAX_PATIENCE_MS;
    return presence.tick - sensor.heardTick > LENGTH_MARGIN * sensor.longestGapTicks()
        && sensor.chanceOfMissing(missed) * presence.sensors.size() < SENSOR_SHARE / falseAlarmTicks
        && (overdue
            || !(isOrdinaryAlone(missed, sensor.dueTick()) || mayHeal(missed, sensor.dueTick())))
        && !isReplaced(sensor);
  }

  /** Where gaps of about this length keep ending by themselves, it is worth waiting. */
  private boolean mayHeal(long missed, long dueTick) {
    return presence.silences.healed(
            missed / LENGTH_MARGIN, missed * LENGTH_MARGIN, dueTick, presence.tick)
        >= SilenceTable.ORDINARY_TIMES;
  }

  /** A newcomer that began as it stopped shows churn long before a small fleet's record can. */
  private boolean isReplaced(Heartbeat sensor) {
    return presence.sensors.values().stream()
        .anyMatch(other -> Math.abs(other.firstTick - sensor.dueTick()) <= sensor.intervalTicks());
  }

  private boolean isOrdinaryAlone(long missed, long dueTick) {
    long compared = Math.min(missed / LENGTH_MARGIN, presence.tick / RECORD_PER_LENGTH);
    double everyTicks =
        Math.max(
            ORDINARY_EVERY_TICKS,
            hasChurn(dueTick) ? (double) CHURN_EVERY_MS / presence.intervalMs() : 0);
    return presence.silences.isOrdinary(1, compared, dueTick, presence.tick, everyTicks);
  }

  private boolean isLostTogether(List<Heartbeat> group, long dueTick) {
    long missed = group.stream().mapToLong(this::missed).min().orElseThrow();
    int size = group.size();
    int ordinarySize = (size + SIZE_MARGIN - 1) / SIZE_MARGIN;
    if (size < 2
        || presence.silences.isOrdinary(
            ordinarySize, missed, dueTick, presence.tick, ORDINARY_EVERY_TICKS)) {
      return false;
    }
    double byLoss = 0;
    for (Heartbeat sensor : presence.sensors.values()) {
      byLoss += sensor.lost ? 0 : StrictMath.pow(sensor.lossRate(), (double) missed);
    }
    if (byLoss > Math.max(MAX_BYSTANDERS, MAX_BYSTANDER_SHARE * size)) {
      return false;
    }
    // A group is drawn from two ticks.
    double expected = 2 * Math.max(byLoss, presence.silences.rate(missed, dueTick, presence.tick));
    return poissonTail(size, expected) < GROUP_SHARE / falseAlarmTicks;
  }

  /** Marks as lost the sensors that fell silent about this tick. */
  private Loss lose(Map<String, Heartbeat> silent, long dueTick, boolean together) {
    List<String> ids = new ArrayList<>();
    List<Long> onsetsMs = new ArrayList<>();
    long longestMs = 0;
    for (Map.Entry<String, Heartbeat> entry : silent.entrySet()) {
      Heartbeat sensor = entry.getValue();
      if (!sensor.lost && belongs(sensor, dueTick, together)) {
        sensor.lost = true;
        ids.add(entry.getKey());
        onsetsMs.add(sensor.dueMs(presence.cadence));
        longestMs = Math.max(longestMs, sensor.intervalTicks() * presence.intervalMs());
      }
    }
    onsetsMs.sort(null);
    return new Loss(ids, onsetsMs.get(onsetsMs.size() / 2), longestMs, hasChurn(dueTick));
  }

  private boolean belongs(Heartbeat sensor, long dueTick, boolean together) {
    long apartTicks = Math.abs(sensor.dueTick() - dueTick);
    if (!together) {
      return apartTicks <= 1 && missed(sensor) >= MIN_MISSED && isLostAlone(sensor);
    }
    boolean earlier = sensor.dueTick() < dueTick;
    return apartTicks <= (earlier ? MIN_MISSED : 1L) * sensor.intervalTicks()
        && (missed(sensor) >= MIN_MISSED
            || sensor.chanceOfMissing(missed(sensor)) < JOINING_CHANCE);
  }

  /** Whether sensors come and go in this fleet as a matter of course. */
  private boolean hasChurn(long dueTick) {
    return presence.silences.isOrdinary(
        1, CHURN_MISSED, dueTick, presence.tick, ORDINARY_EVERY_TICKS);
  }

  private long missed(Heartbeat sensor) {
    return sensor.missedBy(presence.tick);
  }

  /** An upper bound on P(K ≥ count): the first term, over one less the ratio of the next to it. */
  private static double poissonTail(int count, double mean) {
    if (count <= mean) {
      return 1;
    }
    double log = -mean;
    for (int factor = 1; factor <= count; factor++) {
      log += StrictMath.log(mean / factor);
    }
    return StrictMath.exp(log) / (1 - mean / (count + 1));
  }
}
