package io.driftmap.app.monitor.scan;

import static io.driftmap.app.monitor.state.StoredArrays.fill;

import io.driftmap.app.config.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The score test of every channel, over places from one sensor to the whole network, and over
 * durations from one step to the history's reach.
 *
 * <p>A test's evidence is −ln p under its {@link Calibration}, less the log of how many such tests
 * there are in a step. That is the penalty for scale of Dümbgen and Spokoiny (2001): the many small
 * tests do not drown the few large ones. The threshold comes from the {@link Maxima} of its group.
 * Groups are by channel, extent, direction and short or long, since habits are: a railway's weekend
 * works should not hide a slow loss of riders.
 */
public final class Scan {
  /** Durations up to this many steps are short. */
  private static final int SHORT_STEPS = 3;

  /** A slope or a scale needs so many steps, and so many readings. */
  private static final int MIN_SLOPE_STEPS = 4;

  public static final int MIN_SCALE_STEPS = 6;

  private static final int MIN_READINGS = 16;

  /** Scales raise alarms after this many steps, and are calibrated from a third of them. */
  private static final int SCALE_STEPS = 96;

  /**
   * A region within these log odds of the threshold is an alarm too, as its true border may pass.
   */
  private static final double NEAR = 5;

  private static final int GROUPS = 3 * 2 * 2;

  /** The share of a group's false pages that goes to its short durations. */
  private static final double SHORT_SHARE = 0.4;

  /**
   * The number of independent tests in a step is about (n / size) (2 / steps)^GROWTH; for long ones
   * LONG_DURATIONS times that, and for regions SHAPES size^GROWTH times that. These fit the maxima
   * of simulated normal noise, so that a young network's threshold is right. The {@link Maxima}
   * correct them later.
   */
  private static final double LONG_DURATIONS = 10;

  private static final double SHAPES = 33;
  private static final double GROWTH = 0.7;

  /** What a scan has learned: its steps, each channel's calibration, and each group's maxima. */
  public record State(long steps, List<double[][]> calibrations, List<double[]> maxima) {}

  private final History history;
  private final Tuning tuning;
  private final List<Calibration> calibrations = new ArrayList<>();
  private final List<Maxima> maxima = new ArrayList<>();
  private final int durationClasses;
  private long steps;
  private Regions regions;

  /** One that allows a false page in so many steps. */
  public Scan(History history, double falseAlarmSteps, Tuning tuning) {
    this.history = history;
    this.tuning = tuning;
    durationClasses = halfOctave(history.maxSteps()) + 1;
    regions = new Regions(history.graph(), tuning.overlap());
    long slopes = history.channels().stream().filter(Channel::isSlope).count();
    long scales = history.channels().stream().filter(one -> !one.isCoefficient()).count();
    double[] extents = {tuning.networkShare(), tuning.sensorShare(), tuning.regionShare()};
    for (Channel channel : history.channels()) {
      calibrations.add(new Calibration(durationClasses, tuning));
      double share =
          channel.isLevel()
              ? 1
              : (channel.isSlope() ? tuning.slopeShare() / slopes : tuning.scaleShare() / scales);
      for (int group = 0; group < GROUPS; group++) {
        double rate =
            share
                * extents[group / 4]
                / 2
                * (group % 2 == 0 ? SHORT_SHARE : 1 - SHORT_SHARE)
                / falseAlarmSteps;
        maxima.add(new Maxima(rate, tuning.maxTailScale()));
      }
    }
  }

  public State state() {
    return new State(
        steps,
        calibrations.stream().map(one -> one.sums).toList(),
        maxima.stream().map(one -> one.blocks).toList());
  }

  public void restore(State state) {
    steps = state.steps;
    for (int index = 0; index < calibrations.size(); index++) {
      Calibration calibration = calibrations.get(index);
      for (int age = 0; age < calibration.sums.length; age++) {
        fill(calibration.sums[age], state.calibrations.get(index)[age]);
      }
      calibration.estimate();
    }
    for (int index = 0; index < maxima.size(); index++) {
      maxima.get(index).blocks = state.maxima.get(index);
      maxima.get(index).estimate();
    }
  }

  /**
   * Scans the history's new step, learns from it, and gives the alarms.
   *
   * @param minSize the least size of a change in each channel
   */
  public List<Alarm> step(ToDoubleFunction<Channel> minSize) {
    steps++;
    List<Alarm> alarms = scan(minSize, true);
    calibrations.forEach(calibration -> calibration.endStep(steps));
    if (steps % Maxima.BLOCK_STEPS == 0 && steps > Maxima.BLOCK_STEPS) {
      maxima.forEach(Maxima::endBlock);
    }
    return alarms;
  }

  /** Scans it again, after a change was taken out. */
  public List<Alarm> again(ToDoubleFunction<Channel> minSize) {
    return scan(minSize, false);
  }

  /** Whether so many sensors and steps can tell a change of this channel from one of the level. */
  public static boolean canTell(Channel channel, int sensors, int duration) {
    return channel.isLevel()
        || (duration >= (channel.isSlope() ? MIN_SLOPE_STEPS : MIN_SCALE_STEPS)
            && (long) duration * sensors >= MIN_READINGS);
  }

  /**
   * Whether a test is an alarm. Only a young change can be revised into a page, so only it may be
   * less.
   */
  public boolean passes(Alarm test) {
    return passes(
        test.channel(),
        test.steps(),
        test.z() * test.z(),
        test.margin(),
        group(test.channel(), test.count(), test.steps(), test.size() > 0));
  }

  /** The test of a change at these sensors that began so many steps ago. */
  public Alarm test(Channel channel, int duration, BitSet members) {
    Scores sums = history.sum(channel, duration);
    int count = members.cardinality();
    double score = sums.network()[0];
    double information = sums.network()[1];
    if (count < sensors()) {
      score = members.stream().mapToDouble(at -> sums.score()[at]).sum();
      double alone = members.stream().mapToDouble(at -> sums.alone()[at]).sum();
      double together = members.stream().mapToDouble(at -> sums.together()[at]).sum();
      information =
          inner(channel, count) * together
              + Regions.border(history.graph(), members, at -> sums.alone()[at] > 0)
                  * (alone - together);
    }
    if (!(information > 0)) {
      return new Alarm(
          channel, duration, members, 0, Double.POSITIVE_INFINITY, 0, Double.NEGATIVE_INFINITY);
    }
    double deviance = score * score / information;
    return new Alarm(
        channel,
        duration,
        members,
        score / information,
        Math.sqrt(variance(channel, count, duration) / information),
        deviance,
        group(channel, count, duration, score > 0)
            .margin(evidence(channel, count, duration, deviance)));
  }

  /** The margin that a test would have if its estimate were this. */
  public double margin(Alarm test, double size) {
    double deviance =
        size
            * size
            / (test.error() * test.error())
            * variance(test.channel(), test.count(), test.steps());
    return group(test.channel(), test.count(), test.steps(), size > 0)
        .margin(evidence(test.channel(), test.count(), test.steps(), deviance));
  }

  /** The variance of U / √I for so many sensors and steps. */
  public double variance(Channel channel, int count, int duration) {
    return youth(duration)
        * calibration(channel)
            .variance(Calibration.extent(count, sensors()), durationClass(duration));
  }

  private boolean passes(
      Channel channel, int duration, double square, double margin, Maxima group) {
    double allowance =
        4 * duration <= 3 * History.HEAD_STEPS ? StrictMath.log(tuning.noticeFactor()) : 0;
    return margin + allowance > 0
        || (channel.isLevel()
            && duration <= SHORT_STEPS
            && square > tuning.plainZ() * tuning.plainZ()
            && margin > group.tailMargin());
  }

  private List<Alarm> scan(ToDoubleFunction<Channel> minSize, boolean learns) {
    if (!regions.graph.equals(history.graph())) {
      regions = new Regions(history.graph(), tuning.overlap());
    }
    List<Alarm> alarms = new ArrayList<>();
    // While the reference is in doubt, as on a first weekend, tests are quieter than they will be.
    double informative =
        StrictMath.pow(history.back(0).novelty(history.back(0).residuals.typicalError()), -2);
    for (Channel channel : history.channels()) {
      // Whitened, a level shows most at its first step, so its onset has to be met exactly.
      for (int duration : history.durations(channel.isLevel() ? 4 : 2)) {
        boolean exact = channel.isLevel() && duration <= History.HEAD_STEPS;
        int every =
            exact
                ? 1
                : Math.max(1, Integer.highestOneBit(duration) / (channel.isCoefficient() ? 4 : 2));
        if (steps % every == 0
            && canTell(channel, MIN_READINGS, duration)
            && (channel.isCoefficient() || steps > SCALE_STEPS / 3)) {
          double weight = !learns ? 0 : (exact && duration > 4 ? 0.5 : every) * informative;
          scanNetwork(channel, duration, minSize.applyAsDouble(channel), weight, alarms);
          scanRegions(channel, duration, minSize.applyAsDouble(channel), weight, alarms);
        }
      }
    }
    return alarms;
  }

  private void scanNetwork(
      Channel channel, int duration, double minSize, double weight, List<Alarm> alarms) {
    double[] sums = history.sum(channel, duration).network();
    if (sums[1] > 0) {
      double deviance = sums[0] * sums[0] / sums[1];
      double square =
          Math.min(deviance, Calibration.MAX_SQUARE * variance(channel, sensors(), duration))
              / youth(duration);
      calibration(channel)
          .add(0, durationClass(duration), weight, rate(duration), square, Math.sqrt(square));
      if (Math.abs(sums[0]) > minSize * sums[1]
          && judge(channel, sensors(), duration, deviance, sums[0] > 0, weight > 0)) {
        BitSet all = new BitSet();
        all.set(0, sensors());
        alarms.add(test(channel, duration, all));
      }
    }
  }

  private void scanRegions(
      Channel channel, int duration, double minSize, double weight, List<Alarm> alarms) {
    int[] sizes = regions.sizes;
    double[] inner = new double[sizes.length];
    double[] variances = new double[sizes.length];
    Arrays.setAll(inner, at -> inner(channel, sizes[at]));
    Arrays.setAll(variances, at -> variance(channel, sizes[at], duration));
    Sweep sweep =
        new Sweep(
            regions,
            history.sum(channel, duration),
            inner,
            variances,
            minSize,
            weight > 0 ? steps + steps / 4 + steps / 16 : -1);
    for (int first = 0, end = 0; first < sizes.length; first = end) {
      int extent = Calibration.extent(sizes[first], sensors());
      double count = 0;
      double squares = 0;
      double roots = 0;
      for (; end < sizes.length && Calibration.extent(sizes[end], sensors()) == extent; end++) {
        count += sweep.counts[end];
        squares += sweep.squares[end];
        roots += sweep.roots[end];
      }
      if (count > 0) {
        double independent =
            Math.min(30, (double) sensors() / Math.max(2, sizes[(first + end) / 2]));
        calibration(channel)
            .add(
                extent,
                durationClass(duration),
                weight,
                independent * rate(duration),
                squares / count / youth(duration),
                roots / count / Math.sqrt(youth(duration)));
      }
      for (int side = 0; side < 2; side++) {
        int best = 2 * first + side;
        for (int slot = best; slot < 2 * end; slot += 2) {
          best = sweep.largest[slot] > sweep.largest[best] ? slot : best;
        }
        if (sweep.isFound(best)
            && judge(
                channel, sizes[best / 2], duration, sweep.largest[best], side == 1, weight > 0)) {
          alarms.add(test(channel, duration, sweep.members(best)));
        }
      }
    }
  }

  private boolean judge(
      Channel channel, int count, int duration, double deviance, boolean rises, boolean learns) {
    if (!canTell(channel, count, duration) || (!channel.isCoefficient() && steps < SCALE_STEPS)) {
      return false;
    }
    double evidence = evidence(channel, count, duration, deviance);
    Maxima group = group(channel, count, duration, rises);
    if (learns && steps > Maxima.BLOCK_STEPS) {
      group.add(evidence);
    }
    return passes(
        channel,
        duration,
        deviance / variance(channel, count, duration),
        group.margin(evidence)
            + (count >= 3 && count < sensors() && channel.isCoefficient() ? NEAR : 0),
        group);
  }

  private double evidence(Channel channel, int count, int duration, double deviance) {
    int extent = Calibration.extent(count, sensors());
    double tests =
        (duration <= SHORT_STEPS ? 1 : LONG_DURATIONS)
            * sensors()
            / count
            * (extent < 2 ? 1 : SHAPES);
    tests *= StrictMath.pow(rate(duration) * (extent < 2 ? 1 : count), GROWTH);
    return calibration(channel)
            .surprise(deviance / youth(duration), extent, durationClass(duration))
        - StrictMath.log(tests);
  }

  /** A young reference's own error adds to a test's variance, as in any test of two samples. */
  private double youth(int duration) {
    return 1 + duration / Math.max(duration, steps + 8.0 - duration);
  }

  /** The independent tests of a duration in a step. */
  private static double rate(int duration) {
    return Math.min(1, 2.0 / duration);
  }

  /** A region is compared with the network's mean, of which it is a part. */
  private double inner(Channel channel, int count) {
    return channel.isSlope() ? 1 : 1 - (double) count / sensors();
  }

  private Maxima group(Channel channel, int count, int duration, boolean rises) {
    int extent = Math.min(2, Calibration.extent(count, sensors()));
    return maxima.get(
        GROUPS * history.channels().indexOf(channel)
            + 4 * extent
            + (rises ? 2 : 0)
            + (duration <= SHORT_STEPS ? 0 : 1));
  }

  private Calibration calibration(Channel channel) {
    return calibrations.get(history.channels().indexOf(channel));
  }

  private int durationClass(int duration) {
    return Math.min(halfOctave(duration), durationClasses - 1);
  }

  /** ⌊2 log₂ n⌋. */
  private static int halfOctave(int duration) {
    return 63 - Long.numberOfLeadingZeros((long) duration * duration);
  }

  private int sensors() {
    return history.graph().size();
  }
}
