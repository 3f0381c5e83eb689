package io.driftmap.app.monitor.response.scan;

import io.driftmap.app.config.Tuning;
import io.driftmap.app.monitor.response.scan.Evidence.Test;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The score test of every channel, over places from one sensor to the whole network, and over
 * durations from one step to the history's reach. {@link Evidence} says what each is worth.
 */
public final class Scan {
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

  /** Whitened, a level shows most at its first step, so nearly each of its onsets is tried. */
  private static final int LEVEL_DURATIONS_AN_OCTAVE = 8;

  private static final double MAX_Z = 256;

  /** From this many sensors on, a sweep is worth a task of its own. */
  private static final int PARALLEL_SENSORS = 1024;

  /** One channel over one duration, with its weight in the calibration. */
  private record Span(Channel channel, int duration, double weight) {}

  /** What a span's scores show in the whole network, and in its regions. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Swept(double[] network, Sweep regions) {}

  /** What a scan has learned: its steps, each channel's calibration, and each group's maxima. */
  public record State(long steps, List<double[][]> calibrations, List<double[]> maxima) {
    /** From the detection's version 2, whose calibrations had their settled moments last. */
    public State fromVersion2() {
      return new State(
          steps, calibrations.stream().map(sums -> new double[][] {sums[2]}).toList(), maxima);
    }
  }

  private final History history;
  private final EffectScale effects;
  private final Evidence evidence;
  private final Tuning tuning;
  private final int stepsAHop;
  private Regions regions;

  /** One that allows a false page in so many steps. */
  public Scan(
      History history, EffectScale effects, double falseAlarmSteps, int stepsAHop, Tuning tuning) {
    this.stepsAHop = stepsAHop;
    this.history = history;
    this.effects = effects;
    this.tuning = tuning;
    evidence = new Evidence(history, effects, falseAlarmSteps, tuning);
    regions = new Regions(history.graph(), tuning.overlap());
  }

  public State state() {
    return evidence.state();
  }

  public void restore(State state) {
    evidence.restore(state);
  }

  /** Scans the history's new step, learns from it, and gives the alarms. */
  public List<Alarm> step() {
    evidence.beginStep();
    List<Alarm> alarms = scan(true);
    evidence.endStep();
    return alarms;
  }

  /** Scans it again, after a change was taken out. */
  public List<Alarm> again() {
    return scan(false);
  }

  /** Whether so many sensors and steps can tell a change of this channel from one of the level. */
  public static boolean canTell(Channel channel, int sensors, int duration) {
    return channel.isLevel()
        || (duration >= (channel.isSlope() ? MIN_SLOPE_STEPS : MIN_SCALE_STEPS)
            && (long) duration * sensors >= MIN_READINGS);
  }

  /** Whether a test is an alarm. */
  public boolean passes(Alarm test) {
    return passes(test.count(), test.steps(), test.margin());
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
      double border = Regions.border(history.graph(), members, sums.alone());
      // A tail's readings may lie mostly in the region, or mostly outside it.
      double inner = channel.isCoefficient() ? inner(channel, count) : 1 - together / information;
      information = inner * together + border * (alone - together);
    }
    if (!(information > 0)) {
      return new Alarm(
          channel, duration, members, 0, Double.POSITIVE_INFINITY, 0, Double.NEGATIVE_INFINITY);
    }
    Test test =
        new Test(channel, count, duration, score * score / information, score / information);
    double error = Math.sqrt(variance(channel, count, duration) / information);
    return new Alarm(
        channel, duration, members, test.size(), error, test.deviance(), evidence.margin(test));
  }

  /** The same at every sensor. */
  public Alarm testNetwork(Channel channel, int duration) {
    BitSet all = new BitSet();
    all.set(0, sensors());
    return test(channel, duration, all);
  }

  /** The margin that a test would have if its estimate were this. */
  public double margin(Alarm test, double size) {
    double z = size / test.error();
    double deviance = z * z * variance(test.channel(), test.count(), test.steps());
    return evidence.margin(new Test(test.channel(), test.count(), test.steps(), deviance, size));
  }

  /** The least |z| at which a test of this channel, and as many sensors and steps, is an alarm. */
  public double needed(Alarm test) {
    return zAt(test, -allowance(test.count(), test.steps()));
  }

  /** The |z| at which such a test has this margin. */
  public double zAt(Alarm test, double margin) {
    double sign = test.size() < 0 ? -1 : 1;
    double low = 0;
    double high = MAX_Z;
    while (high - low > 1e-3) {
      double z = (low + high) / 2;
      boolean enough = margin(test, sign * z * test.error()) > margin;
      high = enough ? z : high;
      low = enough ? low : z;
    }
    return high;
  }

  /** The durations of the level that can be tested now, in steps. */
  public int[] durations() {
    return history.durations(LEVEL_DURATIONS_AN_OCTAVE);
  }

  /** The margin that a page needs: more than 0 where a test's like is the network's habit. */
  public double pageMargin(Alarm test) {
    return evidence.habit(
        new Test(test.channel(), test.count(), test.steps(), test.deviance(), test.size()));
  }

  /** The variance of U / √I for so many sensors and steps. */
  public double variance(Channel channel, int count, int duration) {
    return evidence.variance(channel, count, duration);
  }

  private boolean passes(int count, int duration, double margin) {
    return margin + allowance(count, duration) > 0;
  }

  /** Only a young change of several sensors can be revised into a page, so only it may be less. */
  private double allowance(int count, int duration) {
    boolean young = count > 1 && 4 * duration <= 3 * History.HEAD_STEPS;
    return young ? StrictMath.log(tuning.noticeFactor()) : 0;
  }

  private List<Alarm> scan(boolean learns) {
    if (!regions.graph.equals(history.graph())) {
      regions = new Regions(history.graph(), tuning.overlap());
    }
    List<Span> spans = spans(learns);
    List<Swept> swept =
        (sensors() < PARALLEL_SENSORS ? spans.stream() : spans.parallelStream())
            .map(this::sweep)
            .toList();
    List<Alarm> alarms = new ArrayList<>();
    for (int at = 0; at < spans.size(); at++) {
      Span span = spans.get(at);
      scanNetwork(span.channel, span.duration, span.weight, swept.get(at).network, alarms);
      scanRegions(span.channel, span.duration, span.weight, swept.get(at).regions, alarms);
    }
    return alarms;
  }

  /** Those that are due at this step. A long one's answer changes little from step to step. */
  private List<Span> spans(boolean learns) {
    // While the reference is in doubt, as on a first weekend, tests are quieter than they will be.
    double informative =
        StrictMath.pow(history.back(0).novelty(history.residuals(0).typicalError()), -2);
    int leftInHop = Math.floorMod(-history.latestStep() - 1, stepsAHop);
    List<Span> spans = new ArrayList<>();
    for (Channel channel : history.channels()) {
      for (int duration : history.durations(channel.isLevel() ? LEVEL_DURATIONS_AN_OCTAVE : 2)) {
        boolean exact = channel.isLevel() && duration <= History.HEAD_STEPS;
        int every =
            exact
                ? 1
                : Math.max(1, Integer.highestOneBit(duration) / (channel.isCoefficient() ? 4 : 2));
        // Nothing is told before the hop's end, so earlier steps need only catch what passes.
        int inHop = Math.min(stepsAHop, duration / 2);
        if ((inHop > every ? leftInHop % inHop : evidence.steps() % every) == 0
            && canTell(channel, MIN_READINGS, duration)
            && (channel.isCoefficient() || evidence.steps() > SCALE_STEPS / 3)) {
          double steps = inHop > every ? stepsAHop / Math.ceil((double) stepsAHop / inHop) : every;
          spans.add(
              new Span(
                  channel,
                  duration,
                  learns ? (exact && duration > 4 ? 0.5 : 1) * steps * informative : 0));
        }
      }
    }
    return spans;
  }

  /** It changes nothing, so sweeps may run side by side. */
  private Swept sweep(Span span) {
    int[] sizes = regions.sizes;
    double[] inner = new double[sizes.length];
    double[] variances = new double[sizes.length];
    Arrays.setAll(inner, at -> inner(span.channel, sizes[at]));
    Arrays.setAll(variances, at -> variance(span.channel, sizes[at], span.duration));
    double[] caps = new double[sizes.length];
    Arrays.setAll(caps, at -> evidence.cap(span.channel, sizes[at], span.duration));
    long steps = evidence.steps();
    Scores sums =
        sensors() < PARALLEL_SENSORS
            ? history.sum(span.channel, span.duration)
            : history.addUp(span.channel, span.duration);
    return new Swept(
        sums.network(),
        new Sweep(
            regions,
            sums,
            inner,
            variances,
            caps,
            effects.minSize(span.channel),
            span.weight > 0 ? steps + steps / 4 + steps / 16 : -1));
  }

  private void scanNetwork(
      Channel channel, int duration, double weight, double[] sums, List<Alarm> alarms) {
    if (sums[1] > 0) {
      Test test =
          new Test(channel, sensors(), duration, sums[0] * sums[0] / sums[1], sums[0] / sums[1]);
      double square = Math.min(test.deviance(), evidence.cap(channel, sensors(), duration));
      evidence.learnLaw(channel, 0, duration, weight, 1, square, Math.sqrt(square));
      if (Math.abs(test.size()) > effects.minSize(channel) && judge(test, weight > 0)) {
        alarms.add(testNetwork(channel, duration));
      }
    }
  }

  private void scanRegions(
      Channel channel, int duration, double weight, Sweep sweep, List<Alarm> alarms) {
    int[] sizes = regions.sizes;
    for (int first = 0, end = 0; first < sizes.length; first = end) {
      int extent = evidence.extent(sizes[first]);
      double count = 0;
      double squares = 0;
      double roots = 0;
      for (; end < sizes.length && evidence.extent(sizes[end]) == extent; end++) {
        count += sweep.counts[end];
        squares += sweep.squares[end];
        roots += sweep.roots[end];
      }
      if (count > 0) {
        double independent =
            Math.min(30, (double) sensors() / Math.max(2, sizes[(first + end) / 2]));
        evidence.learnLaw(
            channel, extent, duration, weight, independent, squares / count, roots / count);
      }
      for (int side = 0; side < 2; side++) {
        int best = 2 * first + side;
        for (int slot = best; slot < 2 * end; slot += 2) {
          best = sweep.largest[slot] > sweep.largest[best] ? slot : best;
        }
        Test test =
            new Test(
                channel, sizes[best / 2], duration, sweep.largest[best], sweep.estimates[best]);
        if (sweep.isFound(best) && judge(test, weight > 0)) {
          alarms.add(test(channel, duration, sweep.members(best)));
        }
      }
    }
  }

  private boolean judge(Test test, boolean learns) {
    boolean coefficient = test.channel().isCoefficient();
    if (!canTell(test.channel(), test.count(), test.duration())
        || (!coefficient && evidence.steps() < SCALE_STEPS)) {
      return false;
    }
    if (learns) {
      evidence.learnMaximum(test);
    }
    boolean region = coefficient && test.count() >= 3 && test.count() < sensors();
    return passes(test.count(), test.duration(), evidence.margin(test) + (region ? NEAR : 0));
  }

  /** A region is compared with the network's mean, of which it is a part. */
  private double inner(Channel channel, int count) {
    return channel.isSlope() ? 1 : 1 - (double) count / sensors();
  }

  private int sensors() {
    return history.graph().size();
  }
}
