package io.driftmap.simulator.paper;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.relevance.Relevance;
import io.driftmap.solver.relevance.RelevanceFit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/** The LAGR paper's 18 settings: five terms on a 30 × 30 grid, of which only the first matters. */
public final class RelevanceStudy {
  /** How many settings there are. */
  public static final int SETTINGS = 18;

  private static final int SIDE = 30;
  private static final int TERMS = 5;
  private static final double RANGE = 0.1;

  /** Each replicate is scored at so many sites, drawn at random. */
  private static final int SCORED = 100;

  private static final List<Place> GRID =
      IntStream.range(0, SIDE * SIDE)
          .mapToObj(i -> new Place(i % SIDE / (SIDE - 1.0), Math.floorDiv(i, SIDE) / (SIDE - 1.0)))
          .toList();

  // The paper's Tables 1 and 2, in hundredths.
  private static final int[] PAPER_ERROR = {
    2, 3, 2, 3, 3, 12, 1, 3, 1, 4, 3, 14, 1, 3, 1, 3, 2, 17
  };
  private static final int[] PAPER_NULL_ERROR = {
    0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 3
  };
  private static final int[] PAPER_ZEROS = {
    97, 96, 96, 92, 86, 85, 96, 95, 94, 92, 80, 85, 97, 94, 95, 88, 79, 78
  };

  /**
   * How well a fit did.
   *
   * @param error the mean integrated squared error of the first coefficient
   * @param nullError that of the other four
   * @param zeros the share of exact zeros among those four
   */
  public record Scores(double error, double nullError, double zeros) {}

  /** A setting, with what was measured here and what the paper reports. */
  public record Row(String setting, Scores measured, Scores paper) {}

  private enum Surface {
    STEP,
    GRADIENT,
    PARABOLA;

    double at(Place s) {
      return switch (this) {
        case STEP -> Math.max(0, Math.min(1, 5 * s.x() - 2));
        case GRADIENT -> s.x();
        case PARABOLA -> 1 - 2 * ((s.x() - 0.5) * (s.x() - 0.5) + (s.y() - 0.5) * (s.y() - 0.5));
      };
    }
  }

  private RelevanceStudy() {}

  /** A row for each setting, and last their mean. */
  public static List<Row> run(int replicates, long seed, Runnable step) {
    double[][] root = covarianceRoot();
    List<Row> rows = new ArrayList<>();
    for (int setting = 0; setting < SETTINGS; setting++) {
      Surface surface = Surface.values()[setting / 6];
      double rho = List.of(0.0, 0.5, 0.9).get(setting / 2 % 3);
      double sigma = setting % 2 == 0 ? 0.5 : 1;
      String name = surface.name().toLowerCase(Locale.ROOT) + ", ρ " + rho + ", σ " + sigma;
      List<Scores> scores = new ArrayList<>();
      for (int r = 0; r < replicates; r++) {
        Random random = Replicates.random(Replicates.seed(seed, name, r));
        List<Place> places = new ArrayList<>(GRID);
        Collections.shuffle(places, random);
        scores.add(
            score(
                Relevance.DEFAULT.fit(
                    draw(root, surface, rho, sigma, random), places.subList(0, SCORED)),
                surface));
        step.run();
      }
      rows.add(
          new Row(
              name,
              mean(scores),
              new Scores(
                  PAPER_ERROR[setting] / 100.0,
                  PAPER_NULL_ERROR[setting] / 100.0,
                  PAPER_ZEROS[setting] / 100.0)));
    }
    rows.add(
        new Row(
            "mean",
            mean(rows.stream().map(Row::measured).toList()),
            mean(rows.stream().map(Row::paper).toList())));
    return rows;
  }

  private static Readings draw(
      double[][] root, Surface surface, double rho, double sigma, Random random) {
    double[][] normal = new double[TERMS + 1][];
    for (int j = 0; j <= TERMS; j++) {
      normal[j] = GRID.stream().mapToDouble(unused -> random.nextGaussian()).toArray();
    }
    Readings.Builder readings =
        Readings.builder(Geometry.PLANE, List.of("x1", "x2", "x3", "x4", "x5"));
    for (int i = 0; i < GRID.size(); i++) {
      double shared = Math.sqrt(rho) * Vectors.dot(root[i], normal[TERMS]);
      double[] x = new double[TERMS];
      for (int j = 0; j < TERMS; j++) {
        x[j] = shared + Math.sqrt(1 - rho) * Vectors.dot(root[i], normal[j]);
      }
      readings.add(
          "s" + i,
          GRID.get(i),
          0,
          surface.at(GRID.get(i)) * x[0] + sigma * random.nextGaussian(),
          x);
    }
    return readings.build();
  }

  private static Scores score(RelevanceFit fit, Surface surface) {
    List<Scores> scores = new ArrayList<>();
    for (RelevanceFit.Local local : fit.places()) {
      double miss = local.coefficients().get(1) - surface.at(local.place());
      for (double other : local.coefficients().subList(2, TERMS + 1)) {
        scores.add(new Scores(miss * miss, other * other, other == 0 ? 1 : 0));
      }
    }
    return mean(scores);
  }

  private static Scores mean(List<Scores> all) {
    return new Scores(
        all.stream().mapToDouble(Scores::error).sum() / all.size(),
        all.stream().mapToDouble(Scores::nullError).sum() / all.size(),
        all.stream().mapToDouble(Scores::zeros).sum() / all.size());
  }

  /** The Cholesky factor of the exponential covariance on the grid. */
  private static double[][] covarianceRoot() {
    double[][] root = new double[GRID.size()][GRID.size()];
    for (int i = 0; i < root.length; i++) {
      for (int j = 0; j <= i; j++) {
        double left =
            StrictMath.exp(-Geometry.PLANE.distance(GRID.get(i), GRID.get(j)) / RANGE)
                - Vectors.dot(root[i], root[j]);
        root[i][j] = i == j ? Math.sqrt(left) : left / root[j][j];
      }
    }
    return root;
  }
}
