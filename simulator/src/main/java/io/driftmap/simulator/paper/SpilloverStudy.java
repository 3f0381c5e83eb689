package io.driftmap.simulator.paper;

import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import io.driftmap.solver.spillover.Spillover;
import io.driftmap.solver.spillover.Spillover.Penalty;
import io.driftmap.solver.spillover.SpilloverFit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The SQAR paper's examples 1 and 3: 120 readings in groups of four neighbours, at nine quantiles.
 */
public final class SpilloverStudy {
  /** The estimators, by the paper's names. */
  public static final List<String> METHODS = List.of("RQ", "FL", "FAL", "FS", "FAS");

  /** Example 1's four settings at a lag of 0.5, and example 3 at its three lags. */
  public static final List<Setting> SETTINGS =
      List.of(
          new Setting("1, I", 0.5, 0.1, 0.2, false),
          new Setting("1, II", 0.5, 0, 0.2, false),
          new Setting("1, III", 0.5, 0.1, 0, false),
          new Setting("1, IV", 0.5, 0, 0, false),
          new Setting("3, lag 0.2", 0.2, 0, 0.2, true),
          new Setting("3, lag 0.5", 0.5, 0, 0.2, true),
          new Setting("3, lag 0.8", 0.8, 0, 0.2, true));

  private static final int GROUPS = 30;
  private static final int GROUP = 4;
  private static final List<Double> LEVELS =
      IntStream.range(1, 10).mapToObj(k -> k / 10.0).toList();
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /**
   * How the lag and the slope vary with the normal quantile; the slope maybe below the median only.
   */
  public record Setting(
      String name, double lag, double lagTrend, double slopeTrend, boolean lowerOnly) {
    double[] truth(double quantile) {
      double z = NORMAL.inverseCumulativeProbability(quantile);
      return new double[] {
        3 + 0.5 * z, lag + lagTrend * z, 3 + slopeTrend * (lowerOnly ? Math.min(z, 0) : z)
      };
    }
  }

  private SpilloverStudy() {}

  /** Each method's median squared error, averaged over the quantiles. */
  public static List<Double> run(Setting setting, int replicates, long seed, Runnable step) {
    Spillover base =
        new Spillover(
            GROUP - 1, LEVELS, Penalty.NONE, true, Spillover.Criterion.BIC, Optional.empty());
    List<Spillover> methods =
        List.of(
            base,
            base.with(Penalty.LASSO, false),
            base.with(Penalty.LASSO, true),
            base.with(Penalty.SUP_NORM, false),
            base.with(Penalty.SUP_NORM, true));
    double[][][] errors = new double[methods.size()][LEVELS.size()][replicates];
    for (int r = 0; r < replicates; r++) {
      Readings readings = draw(setting, Replicates.random(Replicates.seed(seed, setting.name, r)));
      for (int m = 0; m < methods.size(); m++) {
        SpilloverFit fit = methods.get(m).fit(readings);
        for (int k = 0; k < LEVELS.size(); k++) {
          double[] found = {
            fit.values(FieldModel.INTERCEPT).get(k),
            fit.values(Spillover.LAG).get(k),
            fit.values("x").get(k)
          };
          double[] miss = Vectors.difference(found, setting.truth(LEVELS.get(k)));
          errors[m][k][r] = Vectors.dot(miss, miss);
        }
      }
      step.run();
    }
    return Arrays.stream(errors)
        .map(
            byLevel ->
                Arrays.stream(byLevel).mapToDouble(OrderStatistics::median).sum() / LEVELS.size())
        .toList();
  }

  /** Each reading takes the coefficients of a random level, which are its only noise. */
  private static Readings draw(Setting setting, Random random) {
    Readings.Builder readings = Readings.builder(Geometry.PLANE, List.of("x"));
    for (int group = 0; group < GROUPS; group++) {
      double[] x = random.doubles(GROUP).toArray();
      double[][] own =
          random
              .ints(GROUP, 0, LEVELS.size())
              .mapToObj(k -> setting.truth(LEVELS.get(k)))
              .toArray(double[][]::new);
      double[] y = new double[GROUP];
      for (int sweep = 0; sweep < 200; sweep++) {
        Arrays.setAll(
            y,
            i -> own[i][0] + own[i][1] * (Vectors.sum(y) - y[i]) / (GROUP - 1) + own[i][2] * x[i]);
      }
      for (int i = 0; i < GROUP; i++) {
        readings.add(group + "-" + i, new Place(100 * group, i), 0, y[i], new double[] {x[i]});
      }
    }
    return readings.build();
  }
}
