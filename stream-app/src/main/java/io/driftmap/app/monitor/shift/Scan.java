package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.app.monitor.shift.Regions.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The running evidence of a shift in one term and lane, in every region and over every horizon. The
 * unit of evidence is the beat, scaled by how much such scores have varied in this network.
 */
final class Scan {
  /** A series keeps its four sums of scores, then those of their precisions. */
  private static final int SUMS = Horizons.TESTED + 1;

  private static final int STRIDE = 2 * SUMS;

  /** Beyond this many standard deviations, a beat's score grows only as its logarithm. */
  private static final double KNEE = 3;

  /** The null hypothesis allows a shift of this share of the least one worth telling. */
  private static final double TOLERATED = 0.4;

  private final int lane;
  private final int term;
  private final float[][] series = new float[Regions.LEVELS][0];

  /** By level and kind: of one beat's score, then of each horizon's sum. */
  private final Dispersion dispersion = new Dispersion(Regions.LEVELS * Evidence.KINDS * SUMS);

  private int age;

  Scan(int lane, int term) {
    this.lane = lane;
    this.term = term;
  }

  /**
   * Takes in one beat.
   *
   * @param crowding how many times more stations report than the dispersion was learned from
   * @param least the least shift worth telling
   */
  void add(List<Region> regions, Evidence evidence, double crowding, double least) {
    age = Math.min(age + 1, 10_000);
    Horizons horizons = new Horizons(age);
    int[] counts = new int[Regions.LEVELS];
    regions.forEach(region -> counts[region.level()]++);
    for (Region region : regions) {
      int level = region.level();
      if (series[level].length == 0) {
        series[level] = new float[length(level)];
      }
      for (int kind = 0; kind < Evidence.KINDS; kind++) {
        // Weather that stations share adds up with their number, and only in the level score.
        double inflation = kind == Evidence.LEVEL ? crowding : 1;
        double information = evidence.information(kind, region) / inflation;
        double score = evidence.score(kind, region) / inflation;
        add(region, kind, score, information, least, horizons, 1.0 / counts[level]);
      }
    }
    dispersion.endBeat();
  }

  /** The strongest alarm of each level that has one. */
  List<Alarm> alarms(List<Region> regions, IntToDoubleFunction thresholds, double least) {
    Horizons horizons = new Horizons(age);
    double[] deviations = new double[Regions.LEVELS * Evidence.KINDS * SUMS];
    double[] limits = new double[Regions.LEVELS];
    for (int level = 0; level < Regions.LEVELS && series[level].length > 0; level++) {
      limits[level] = thresholds.applyAsDouble(level);
      for (int kind = 0; kind < Evidence.KINDS; kind++) {
        for (int horizon = 0; horizon < Horizons.TESTED; horizon++) {
          deviations[statistic(level, kind) + horizon] =
              horizons.deviation(horizon) * Math.sqrt(persistence(level, kind, horizon));
        }
      }
    }
    Alarm[] best = new Alarm[Regions.LEVELS];
    for (Region region : regions) {
      int level = region.level();
      for (int kind = 0; kind < Evidence.KINDS; kind++) {
        int at = offset(region, kind);
        for (int horizon = 0; horizon < Horizons.TESTED; horizon++) {
          double sum = series[level][at + horizon];
          double excess = Math.abs(sum) - TOLERATED * least * series[level][at + SUMS + horizon];
          double strength = excess / deviations[statistic(level, kind) + horizon] / limits[level];
          if (strength > (best[level] == null ? 1 : best[level].strength())) {
            best[level] = new Alarm(lane, term, region, horizon, Math.signum(sum), strength);
          }
        }
      }
    }
    List<Alarm> alarms = new ArrayList<>(Arrays.asList(best));
    alarms.removeIf(alarm -> alarm == null);
    return alarms;
  }

  /** The variance of a score that is summed over this horizon, for each unit of information. */
  double variance(int level, int kind, int horizon) {
    return dispersion.of(statistic(level, kind)) * persistence(level, kind, horizon);
  }

  /** Forgets the evidence, and keeps what is known of the noise. */
  void reset() {
    Arrays.stream(series).forEach(sums -> Arrays.fill(sums, 0));
    age = 0;
  }

  private void add(
      Region region,
      int kind,
      double score,
      double information,
      double least,
      Horizons horizons,
      double share) {
    int statistic = statistic(region.level(), kind);
    double z = 0;
    double precision = 0;
    if (information > 0) {
      dispersion.add(statistic, score * score / information, share);
      double variance = Math.max(dispersion.of(statistic), 1e-12);
      precision = Math.sqrt(information / variance);
      z = soften(score / information * precision, KNEE + 2 * least * precision);
    }
    float[] sums = series[region.level()];
    int at = offset(region, kind);
    for (int horizon = 0; horizon < SUMS; horizon++) {
      double kept = Horizons.kept(horizon);
      sums[at + horizon] = (float) (kept * sums[at + horizon] + z);
      sums[at + SUMS + horizon] = (float) (kept * sums[at + SUMS + horizon] + precision);
    }
    for (int horizon = 0; horizon < Horizons.TESTED; horizon++) {
      double gap = horizons.gap(horizon, sums[at + horizon], sums[at + Horizons.TESTED]);
      if (!Double.isNaN(gap)) {
        dispersion.add(statistic + 1 + horizon, gap, share);
      }
    }
  }

  /**
   * How many times more a sum varies than independent beats would make it. A few large regions show
   * this poorly, so they are never taken to be calmer than the next smaller ones or horizons.
   */
  private double persistence(int level, int kind, int horizon) {
    double largest = 1;
    for (int other = level; other <= Math.max(level, 2); other++) {
      for (int shorter = 0; shorter <= horizon; shorter++) {
        largest = Math.max(largest, dispersion.of(statistic(other, kind) + 1 + shorter));
      }
    }
    return largest;
  }

  private static double soften(double z, double knee) {
    double size = Math.abs(z);
    return size <= knee ? z : Math.copySign(knee * (1 + StrictMath.log(size / knee)), z);
  }

  private static int statistic(int level, int kind) {
    return (level * Evidence.KINDS + kind) * SUMS;
  }

  private static int offset(Region region, int kind) {
    return (region.number() * Evidence.KINDS + kind) * STRIDE;
  }

  private static int length(int level) {
    return Regions.count(level) * Evidence.KINDS * STRIDE;
  }

  void save(MemoryWriter out) {
    out.count(age);
    dispersion.save(out);
    for (float[] sums : series) {
      out.flag(sums.length > 0);
      out.numbers(sums);
    }
  }

  void load(MemoryReader in) {
    age = in.count();
    dispersion.load(in);
    for (int level = 0; level < Regions.LEVELS; level++) {
      series[level] = new float[in.flag() ? length(level) : 0];
      in.fill(series[level]);
    }
  }
}
