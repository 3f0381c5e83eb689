package io.driftmap.app.monitor.detect;

import static io.driftmap.app.monitor.detect.Sweep.LANES;
import static java.lang.Double.NaN;

import io.driftmap.app.monitor.baseline.SensorGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The window-limited generalised likelihood ratio (Willsky and Jones, 1976) for a shift of one
 * term, over every onset and every one of the {@link Regions}. Its threshold is Bonferroni's, for
 * the number of tests that are effectively independent, on {@link Calibration calibrated} scores.
 */
final class Scan {
  /** The classes of tests: the network's mean, the differences across all of it, and regions. */
  static final int MEAN = 0;

  static final int DIFFERENCES = 1;

  /** The class of the regions with over a quarter of the sensors; each next has half as many. */
  static final int LARGEST_REGIONS = 2;

  static final int CLASSES = LARGEST_REGIONS + 8;

  /** The whole network's share of a term's false alerts. */
  private static final double NETWORK_SHARE = 0.3;

  /** Measured on normal noise: the independent tests that one region's onsets add at each step. */
  private static final double ONSETS = 1.5;

  /** Likewise: the independent regions of the largest class. Each next has twice as many. */
  private static final int REGIONS = 400;

  /** A region is refined, this many times, if it has this share of its threshold. */
  private static final double PROMISING = 0.55;

  private static final int RESHAPINGS = 2;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  final Calibration calibration;

  /** Of the whole network's tests, and of the regions'. */
  final Peaks[] peaks = {new Peaks(), new Peaks()};

  /** For how many steps the last scan's best region had shifted. */
  int bestSteps;

  private final double[] levels = {1, 1};
  private final int[] horizons;
  private final double[] thresholds = new double[CLASSES];

  /**
   * The test that came closest to its threshold.
   *
   * @param horizon its index
   * @param steps since its onset
   * @param strength z over the threshold
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Alarm(int kind, int horizon, int steps, boolean[] members, double size, double strength) {}

  /** The strongest tests of the whole network and of a region, among those of a size to matter. */
  record Result(Optional<Alarm> network, Optional<Alarm> region) {
    double strength() {
      return Math.max(
          network.map(Alarm::strength).orElse(0.0), region.map(Alarm::strength).orElse(0.0));
    }
  }

  Scan(int[] horizons) {
    this.horizons = horizons;
    this.calibration = new Calibration(CLASSES, horizons);
  }

  /** About how many of a class's tests at one step are independent, for measuring their spread. */
  static double independentRegions(int kind) {
    return kind < LARGEST_REGIONS ? 1 : 8 << (kind - LARGEST_REGIONS);
  }

  /** The class of a region; that of its complement, if that is smaller. */
  static int classOf(int members, int sensors) {
    int smaller = Math.max(1, Math.min(members, sensors - members));
    int halvings = 31 - Integer.numberOfLeadingZeros(sensors / smaller);
    return members == sensors
        ? DIFFERENCES
        : Math.min(CLASSES - 1, LARGEST_REGIONS + Math.max(0, halvings - 1));
  }

  /** The index of the horizon that is nearest to so many steps, from above. */
  int horizonOf(int steps) {
    int found = Arrays.binarySearch(horizons, steps);
    return found >= 0 ? found : Math.min(horizons.length - 1, -found - 1);
  }

  /**
   * These horizons, with one moved to keep up with the last scan's best onset. Much of a step's
   * evidence is in its first reading, which an onset that is off by one would miss.
   */
  int[] following(int[] available) {
    int[] followed = available.clone();
    int nearest = horizonOf(bestSteps + 1);
    if (nearest > 0 && nearest < followed.length && bestSteps < followed[nearest]) {
      followed[nearest] = bestSteps + 1;
    }
    return followed;
  }

  /** The variances of the scores for these sensors, over so many steps. */
  Variances variances(boolean[] set, int steps) {
    int kind = classOf(Segmentation.count(set), set.length);
    return new Variances(
        calibration.variance(MEAN, horizonOf(steps)), calibration.variance(kind, horizonOf(steps)));
  }

  /** The threshold for a calibrated z, as of the last {@link #run}. */
  double threshold(int kind, int horizon) {
    double level = levels[kind < LARGEST_REGIONS ? 0 : 1];
    return calibration.widen(thresholds[kind], kind, horizon) * Math.sqrt(level);
  }

  /**
   * Tests one step's evidence, and learns from it.
   *
   * @param rate the false alerts a step that are allowed
   * @param leastSize smaller estimates raise no alarm
   */
  Result run(List<Evidence> evidence, Regions regions, double rate, double leastSize) {
    int sensors = regions.graph.size();
    setThresholds(regions.scanned.learnedCounts, rate, evidence);
    double[] bars = bars(evidence.size());
    Best network = new Best(evidence, bars, leastSize);
    for (int horizon = 0; horizon < evidence.size(); horizon++) {
      double[] whole = evidence.get(horizon).whole;
      for (int kind = MEAN; kind <= DIFFERENCES; kind++) {
        learn(kind, horizon, whole[2 * kind], whole[2 * kind + 1], 1);
        network.test(kind, horizon, whole[2 * kind], whole[2 * kind + 1]);
      }
    }
    Best region = new Best(evidence, bars, leastSize);
    boolean[] members = sweep(evidence, regions, region);
    boolean[] all = Segmentation.complement(new boolean[sensors]);
    Optional<Alarm> refined =
        region
            .alarm(members)
            .map(alarm -> alarm.strength < PROMISING ? alarm : refine(alarm, evidence, regions));
    bestSteps = refined.map(Alarm::steps).orElse(0);
    calibration.endStep();
    peaks[0].add(network.square * levels[0], levels[0]);
    peaks[1].add(refined.map(a -> a.strength * a.strength).orElse(0.0) * levels[1], levels[1]);
    return new Result(network.alarm(all), refined);
  }

  /** Tests the regions at every horizon, learns from some, and gives the best one's sensors. */
  private boolean[] sweep(List<Evidence> evidence, Regions regions, Best best) {
    ScannedRegions scanned = regions.scanned;
    Sweep sweep = new Sweep(regions, scanned.sizes, evidence.get(0));
    double[] bars = new double[sweep.scores.length];
    NestedRegions found = null;
    int foundSize = 0;
    for (int first = 0; first < evidence.size(); first += LANES) {
      int lanes = Math.min(LANES, evidence.size() - first);
      sweep.load(evidence.subList(first, first + lanes));
      for (int at = 0; at < bars.length; at++) {
        bars[at] =
            at % LANES < lanes ? best.bar(scanned.kinds[at / LANES], first + at % LANES) : NaN;
      }
      for (ScannedRegions.Nest nest : scanned.nests) {
        sweep.sum(nest.regions(), nest.tested());
        int at = best.testAll(sweep, bars, scanned.kinds, first, nest.tested());
        if (at >= 0) {
          found = nest.regions();
          foundSize = scanned.sizes[at];
        }
        learn(sweep, scanned, nest.learned(), first, lanes);
      }
    }
    int sensors = regions.graph.size();
    return found == null ? new boolean[sensors] : found.members(foundSize, sensors);
  }

  /**
   * Where neighbours agree closely, a disc that misses a shift's border shows little of it. So the
   * best region is sought again among all of them, and then reshaped, at the prior's price.
   */
  private Alarm refine(Alarm alarm, List<Evidence> all, Regions regions) {
    SensorGraph graph = regions.graph;
    Evidence evidence = all.get(alarm.horizon);
    boolean[] scanned = regions.likeliest(evidence, Math.signum(alarm.size));
    Alarm best = alarm;
    boolean[] members = scanned;
    for (int round = 0; round <= RESHAPINGS && Segmentation.count(members) > 0; round++) {
      Moments moments = evidence.of(graph, members);
      int kind = classOf(Segmentation.count(members), graph.size());
      double variance = calibration.variance(kind, alarm.horizon);
      double square =
          moments.z() * moments.z() / variance - Segmentation.price(graph, members, scanned);
      double strength = Math.sqrt(Math.max(0, square)) / threshold(kind, alarm.horizon);
      if (strength > best.strength
          && kind >= LARGEST_REGIONS
          && Segmentation.count(members) >= regions.leastSize) {
        best = new Alarm(kind, alarm.horizon, alarm.steps, members, moments.size(), strength);
      }
      // A region that misses the border understates the size.
      double size = moments.size() * (round == 0 ? 1.5 : 1);
      if (round < RESHAPINGS) {
        members =
            Segmentation.refine(
                graph, evidence, new boolean[graph.size()], scanned, size, variance);
      }
    }
    return best;
  }

  private void setThresholds(int[] counts, double rate, List<Evidence> evidence) {
    double[] weights = new double[CLASSES];
    Arrays.setAll(weights, kind -> counts[kind] == 0 ? 0 : (kind < LARGEST_REGIONS + 2 ? 3 : 1));
    double total = Arrays.stream(weights).sum();
    double networkRate = rate * (total == 0 ? 1 : NETWORK_SHARE);
    boolean both = evidence.stream().anyMatch(one -> one.whole[2 * DIFFERENCES + 1] > 0);
    thresholds[MEAN] = normal(networkRate / (both ? 2 : 1), 1);
    thresholds[DIFFERENCES] = thresholds[MEAN];
    for (int kind = LARGEST_REGIONS; kind < CLASSES; kind++) {
      double share = (1 - NETWORK_SHARE) * Math.max(1, weights[kind]) / Math.max(1, total);
      // A small network has fewer regions than its area could hold.
      double regions = Math.min(REGIONS << (kind - LARGEST_REGIONS), 30 * counts[kind]);
      thresholds[kind] = normal(rate * share, Math.max(1, regions));
    }
    levels[0] = peaks[0].level(networkRate);
    levels[1] = peaks[1].level(rate * (1 - NETWORK_SHARE));
  }

  /** The two-sided normal threshold at which so many regions raise alarms at this rate a step. */
  private static double normal(double rate, double regions) {
    return NORMAL.inverseSurvivalProbability(Math.min(1e-3, rate / regions / ONSETS / 2));
  }

  /** By class and horizon: the square that an uncalibrated z must pass. */
  private double[] bars(int count) {
    double[] bars = new double[CLASSES * count];
    for (int at = 0; at < bars.length; at++) {
      double threshold = threshold(at / count, at % count);
      bars[at] = threshold * threshold * calibration.variance(at / count, at % count);
    }
    return bars;
  }

  private void learn(int kind, int horizon, double score, double information, double share) {
    if (information > 0) {
      calibration.add(kind, horizon, score * score / information, share);
    }
  }

  private void learn(Sweep sweep, ScannedRegions scanned, int[] sizes, int first, int lanes) {
    for (int size : sizes) {
      int kind = scanned.kinds[size];
      double share = 1.0 / scanned.learnedCounts[kind];
      for (int lane = 0, at = LANES * size; lane < lanes; lane++, at++) {
        learn(kind, first + lane, sweep.scores[at], sweep.information[at], share);
      }
    }
  }

  /** The strongest test so far. */
  private static final class Best {
    private final List<Evidence> evidence;
    private final double[] bars;
    private final double leastSize;
    private final int count;
    private double square;
    private int kind;
    private int horizon;
    private double size;

    Best(List<Evidence> evidence, double[] bars, double leastSize) {
      this.evidence = evidence;
      this.bars = bars;
      this.leastSize = leastSize;
      this.count = evidence.size();
    }

    double bar(int ofKind, int atHorizon) {
      return bars[ofKind * count + atHorizon];
    }

    /**
     * Tests a sweep's first so many sizes, and gives the index of the one that is now the
     * strongest, or -1.
     *
     * @param laneBars laid out as the sweep's sums; NaN in a lane that is not in use
     */
    int testAll(Sweep sweep, double[] laneBars, int[] kinds, int firstHorizon, int sizes) {
      int strongest = -1;
      for (int at = 0; at < LANES * sizes; at++) {
        double score = sweep.scores[at];
        double information = sweep.information[at];
        if (score * score > square * laneBars[at] * information
            && test(kinds[at / LANES], firstHorizon + at % LANES, score, information)) {
          strongest = at / LANES;
        }
      }
      return strongest;
    }

    /** Returns whether this test is the strongest so far. */
    boolean test(int ofKind, int atHorizon, double score, double information) {
      double bar = bar(ofKind, atHorizon) * information;
      if (score * score <= square * bar
          || !(information > 0)
          || Math.abs(score) < leastSize * information) {
        return false;
      }
      square = score * score / bar;
      kind = ofKind;
      horizon = atHorizon;
      size = score / information;
      return true;
    }

    Optional<Alarm> alarm(boolean[] members) {
      return square > 0
          ? Optional.of(
              new Alarm(
                  kind, horizon, evidence.get(horizon).steps, members, size, Math.sqrt(square)))
          : Optional.empty();
    }
  }
}
