package io.driftmap.simulator.paper;

import io.driftmap.solver.curve.Curve;
import io.driftmap.solver.curve.CurveFit;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.regression.Estimate;
import java.util.List;
import java.util.Random;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** How often the curve's bands hold y = u + sin(2πu) x1 + 2 x2 + noise, with a tuned bandwidth. */
public final class CurveStudy {
  /** The designs: 500 independent readings, or 20 sites at 48 times with correlated noise. */
  public static final List<Setting> SETTINGS =
      List.of(
          new Setting("median", Curve.Loss.CHECK, 0.5, false),
          new Setting("quantile 0.85", Curve.Loss.CHECK, 0.85, false),
          new Setting("Huber", Curve.Loss.HUBER, 0.5, false),
          new Setting("squared", Curve.Loss.SQUARED, 0.5, false),
          new Setting("median, correlated", Curve.Loss.CHECK, 0.5, true));

  private static final double PERSISTENCE = 0.5;

  /** A loss and a design. */
  public record Setting(String name, Curve.Loss loss, double quantile, boolean correlated) {}

  private CurveStudy() {}

  /** The share of grid points covered, for the intercept, x1 and x2. */
  public static List<Double> run(Setting setting, int replicates, long seed, Runnable step) {
    Curve method =
        new Curve(
            List.of("u"),
            setting.loss,
            setting.quantile,
            List.of(),
            Curve.Validation.BLOCK,
            25,
            false);
    double offset = NormalDistribution.of(0, 1).inverseCumulativeProbability(setting.quantile);
    double[] covered = new double[3];
    int points = 0;
    for (int r = 0; r < replicates; r++) {
      for (CurveFit.Point point :
          method
              .fit(draw(setting, Replicates.random(Replicates.seed(seed, setting.name, r))))
              .points()) {
        double u = point.at().get(0);
        double[] truth = {u + offset, StrictMath.sin(2 * Math.PI * u), 2};
        for (int j = 0; j < truth.length; j++) {
          Estimate band = point.coefficients().get(j);
          covered[j] += band.lower() <= truth[j] && truth[j] <= band.upper() ? 1 : 0;
        }
        points++;
      }
      step.run();
    }
    return List.of(covered[0] / points, covered[1] / points, covered[2] / points);
  }

  private static Readings draw(Setting setting, Random random) {
    Readings.Builder readings = Readings.builder(Geometry.PLANE, List.of("x1", "x2", "u"));
    double share = setting.correlated ? 0.5 : 0;
    double shared = random.nextGaussian();
    for (int time = 0; time < (setting.correlated ? 48 : 1); time++) {
      shared =
          PERSISTENCE * shared + Math.sqrt(1 - PERSISTENCE * PERSISTENCE) * random.nextGaussian();
      for (int site = 0; site < (setting.correlated ? 20 : 500); site++) {
        double[] x = {random.nextGaussian(), random.nextGaussian(), random.nextDouble()};
        double noise = Math.sqrt(share) * shared + Math.sqrt(1 - share) * random.nextGaussian();
        readings.add(
            "s" + site,
            new Place(site, 0),
            time,
            x[2] + StrictMath.sin(2 * Math.PI * x[2]) * x[0] + 2 * x[1] + noise,
            x);
      }
    }
    return readings.build();
  }
}
