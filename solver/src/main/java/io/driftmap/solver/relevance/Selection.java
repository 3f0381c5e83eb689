package io.driftmap.solver.relevance;

import io.driftmap.solver.graph.Place;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.regression.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The adaptive group lasso of {@link Relevance} at one place. Along its path, λ is chosen by
 * Hurvich and Tsai's (1989) AICc = deviance / dispersion + 2 df + 2 df (df + 1) / (W − df − 1),
 * where W is the sum of the kernel's weights.
 */
final class Selection {
  private static final int PATH = 60;
  private static final double PATH_RATIO = 0.7;
  private static final double PATH_TOLERANCE = 1e-4;
  private static final double FINAL_TOLERANCE = 1e-9;

  private final SiteMoments data;
  private final Locality local;
  private final double[] pilot;
  private final double[] weights;
  private final double pilotDeviance;
  private final double dispersion;

  Selection(SiteMoments data, Locality local, double gamma) {
    this.data = data;
    this.local = local;
    pilot = local.unpenalised();
    weights =
        IntStream.range(0, data.table.width())
            .mapToDouble(j -> StrictMath.pow(Locality.norm(pilot, j), -gamma))
            .toArray();
    pilotDeviance = local.deviance(pilot);
    // A fitted column takes up the mean kernel weight of its readings, which is about a half.
    double left = Math.max(local.weight - pilot.length / 2.0, local.weight / 4);
    double least = 1e-12 * data.table.residualScale() * data.table.residualScale();
    dispersion =
        local.designEffect(pilot)
            * (data.family == Family.GAUSSIAN ? Math.max(pilotDeviance / left, least) : 1);
  }

  RelevanceFit.Local tuned(Place place) {
    double[] zeta =
        local.minimise(penalties(Double.POSITIVE_INFINITY), nullStart(), PATH_TOLERANCE);
    Quadratic empty = local.around(zeta);
    double lambda =
        IntStream.range(1, weights.length)
                .mapToDouble(j -> empty.pull(j) / weights[j])
                .max()
                .orElse(0)
            * 1.001;
    double[] best = zeta;
    double bestLambda = lambda;
    double bestScore = local.deviance(zeta) / dispersion + price(zeta);
    // The price only rises along the path, and the deviance never falls below the pilot's.
    for (int step = 0;
        step < PATH && lambda > 0 && pilotDeviance / dispersion + price(zeta) < bestScore;
        step++) {
      lambda *= PATH_RATIO;
      zeta = local.minimise(penalties(lambda), zeta, PATH_TOLERANCE);
      double score = local.deviance(zeta) / dispersion + price(zeta);
      if (score < bestScore) {
        best = zeta;
        bestLambda = lambda;
        bestScore = score;
      }
    }
    return report(place, best, bestLambda);
  }

  RelevanceFit.Local fixed(Place place, double lambda) {
    return report(
        place,
        lambda == 0 ? pilot : local.minimise(penalties(lambda), pilot, FINAL_TOLERANCE),
        lambda);
  }

  private double[] nullStart() {
    return Arrays.copyOf(Arrays.copyOf(pilot, 3), pilot.length);
  }

  private double[] penalties(double lambda) {
    return Arrays.stream(weights).map(weight -> lambda * weight).toArray();
  }

  /** The AICc's charge for Yuan and Lin's degrees of freedom. */
  private double price(double[] zeta) {
    double df = 3;
    for (int j = 1; j < weights.length; j++) {
      double norm = Locality.norm(zeta, j);
      df += norm > 0 ? 1 + 2 * norm / Locality.norm(pilot, j) : 0;
    }
    return 2 * df + 2 * df * (df + 1) / Math.max(1e-3, local.weight - df - 1);
  }

  private RelevanceFit.Local report(Place place, double[] zeta, double lambda) {
    Table table = data.table;
    double[] centre = local.atCentre(zeta);
    centre[0] += data.level;
    double[][] contrasts =
        IntStream.range(0, table.width())
            .mapToObj(j -> table.contrast(j, table.width()))
            .toArray(double[][]::new);
    List<Double> values =
        Arrays.stream(contrasts).map(contrast -> Vectors.dot(contrast, centre) + 0.0).toList();
    List<Double> errors =
        Arrays.stream(local.errors(zeta, contrasts))
            .map(error -> error * Math.sqrt(dispersion))
            .boxed()
            .toList();
    List<String> constant =
        IntStream.range(0, table.width())
            .filter(j -> local.constant[j])
            .mapToObj(table.names()::get)
            .toList();
    return new RelevanceFit.Local(
        place, values, errors, constant, lambda, local.objective(zeta, penalties(lambda)));
  }
}
