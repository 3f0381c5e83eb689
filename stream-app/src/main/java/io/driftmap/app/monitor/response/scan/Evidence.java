package io.driftmap.app.monitor.response.scan;

import io.driftmap.app.config.Rule;
import io.driftmap.app.config.Tuning;
import java.util.ArrayList;
import java.util.List;

/**
 * What a test is worth in this network. Its evidence is −ln p under its {@link Calibration}, less
 * the log of how many such tests there are in a step. That is the penalty for scale of Dümbgen and
 * Spokoiny (2001): the many small tests do not drown the few large ones. A large effect adds to it,
 * as a prior weight, since a real network always has small true shifts.
 *
 * <p>The threshold comes from the {@link Maxima} of the test's group. Groups are by channel,
 * extent, direction and short or long, since habits are: a railway's weekend works should not hide
 * a slow loss of riders.
 */
final class Evidence {
  /** Durations up to this many steps are short, and get this share of a group's false pages. */
  private static final int SHORT_STEPS = 3;

  private static final double SHORT_SHARE = 0.25;
  private static final int GROUPS = 3 * 2 * 2;

  /**
   * A step has about (n / size) (2 / steps)^GROWTH independent tests; for long durations {@code
   * LONG_DURATIONS} times that, and for regions SHAPES n^GROWTH times that, with n up to {@code
   * MAX_SHAPED}. These fit the maxima of simulated normal noise, so that a young network's
   * threshold is right. The {@link Maxima} correct them later.
   */
  private static final double LONG_DURATIONS = 10;

  private static final double SHAPES = 10;
  private static final int MAX_SHAPED = 200;
  private static final double GROWTH = 0.7;

  /** Beyond the head, onsets are tried less often, and the number of tests falls by this power. */
  private static final double THINNING = 0.6;

  /** In standard errors: an estimate that chance gives every day. */
  private static final double CHANCE_Z = 3;

  /** A test, by all that its evidence depends on. */
  record Test(Channel channel, int count, int duration, double deviance, double size) {}

  private final History history;
  private final EffectScale effects;
  private final Tuning tuning;
  private final List<Calibration> calibrations = new ArrayList<>();
  private final List<Maxima> maxima = new ArrayList<>();
  private final int durationClasses;
  private long steps;

  /** For a network that is allowed a false page in so many steps. */
  Evidence(History history, EffectScale effects, double falseAlarmSteps, Tuning tuning) {
    this.history = history;
    this.effects = effects;
    this.tuning = tuning;
    durationClasses = halfOctave(history.maxSteps()) + 1;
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
        double length = group % 2 == 0 ? SHORT_SHARE : 1 - SHORT_SHARE;
        double rate = share * extents[group / 4] / 2 * length / falseAlarmSteps;
        maxima.add(new Maxima(rate, tuning.maxTailScale()));
      }
    }
  }

  Scan.State state() {
    return new Scan.State(
        steps,
        calibrations.stream().map(Calibration::state).toList(),
        maxima.stream().map(one -> one.blocks).toList());
  }

  void restore(Scan.State state) {
    steps = state.steps();
    for (int index = 0; index < calibrations.size(); index++) {
      calibrations.get(index).restore(state.calibrations().get(index));
    }
    for (int index = 0; index < maxima.size(); index++) {
      maxima.get(index).blocks = state.maxima().get(index);
      maxima.get(index).estimate();
    }
  }

  /** How many have been scanned, with the present one. */
  long steps() {
    return steps;
  }

  void beginStep() {
    steps++;
    calibrations.forEach(calibration -> calibration.cover(extent(history.graph().size() / 2) + 1));
  }

  void endStep() {
    calibrations.forEach(calibration -> calibration.endStep(steps));
    if (steps % Maxima.BLOCK_STEPS == 0 && steps > Maxima.BLOCK_STEPS) {
      maxima.forEach(Maxima::endBlock);
    }
  }

  /** The log of how many times rarer a test is than a false page may be. */
  double margin(Test test) {
    return group(test).margin(of(test));
  }

  /** The margin that its like often has in this network. */
  double habit(Test test) {
    return tuning.uses(Rule.HABIT) ? group(test).habit() : 0;
  }

  /** Learns from the strongest test of its class at this step. */
  void learnMaximum(Test test) {
    if (steps > Maxima.BLOCK_STEPS) {
      group(test).add(of(test));
    }
  }

  /** Learns the means of z² and |z| over tests that are as good as so many independent regions. */
  void learnLaw(
      Channel channel,
      int extent,
      int duration,
      double weight,
      double regions,
      double square,
      double size) {
    double youth = youth(duration);
    calibration(channel)
        .add(
            extent,
            durationClass(duration),
            weight,
            regions * rate(duration),
            square / youth,
            size / Math.sqrt(youth));
  }

  /** The variance of U / √I for so many sensors and steps. */
  double variance(Channel channel, int count, int duration) {
    return youth(duration) * calibration(channel).variance(extent(count), durationClass(duration));
  }

  /**
   * The most that a deviance counts for in the calibration. Weather that a region shares adds to
   * its variance in proportion to its size, so that is allowed for until a law has been learned.
   */
  double cap(Channel channel, int count, int duration) {
    double unlearned = steps <= Calibration.FIRST_LAW_STEPS ? (double) count / MAX_SHAPED : 0;
    return Calibration.MAX_SQUARE * Math.max(unlearned, variance(channel, count, duration));
  }

  int extent(int count) {
    return Calibration.extent(count, history.graph().size());
  }

  private double of(Test test) {
    double surprise =
        calibration(test.channel)
            .surprise(
                test.deviance / youth(test.duration),
                extent(test.count),
                durationClass(test.duration));
    // A rough estimate is large by chance, so it earns no more than its z shows.
    double z = Math.sqrt(test.deviance / variance(test.channel, test.count, test.duration));
    double most = tuning.effectWeight() * StrictMath.log(z / CHANCE_Z);
    double prior = Math.max(0, Math.min(most, effects.logPrior(test.channel, test.size)));
    return surprise - StrictMath.log(tests(test.count, test.duration)) + prior;
  }

  private double tests(int count, int duration) {
    int sensors = history.graph().size();
    double shaped = Math.max(4 * count, Math.min(MAX_SHAPED, sensors));
    return (duration <= SHORT_STEPS ? 1 : LONG_DURATIONS)
        * sensors
        / count
        * (extent(count) < 2 ? 1 : SHAPES * StrictMath.pow(shaped, GROWTH))
        * StrictMath.pow(rate(duration), GROWTH)
        * StrictMath.pow(Math.min(1, (double) History.HEAD_STEPS / duration), THINNING);
  }

  /** A young reference's own error adds to a test's variance, as in any test of two samples. */
  private double youth(int duration) {
    return tuning.uses(Rule.YOUTH) ? 1 + duration / Math.max(duration, steps + 8.0 - duration) : 1;
  }

  /** The independent tests of a duration in a step. */
  private static double rate(int duration) {
    return Math.min(1, 2.0 / duration);
  }

  private Maxima group(Test test) {
    return maxima.get(
        GROUPS * history.channels().indexOf(test.channel)
            + 4 * Math.min(2, extent(test.count))
            + (test.size > 0 ? 2 : 0)
            + (test.duration <= SHORT_STEPS ? 0 : 1));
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
}
