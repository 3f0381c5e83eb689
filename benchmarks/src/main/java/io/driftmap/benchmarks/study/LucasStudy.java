package io.driftmap.benchmarks.study;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.app.fit.Dataset;
import io.driftmap.app.fit.FitResult;
import io.driftmap.schemas.Observation;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.Progress;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.quantile.CheckLoss;
import io.driftmap.solver.quantile.OrderStatistics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The paper's hedonic model of Lucas County's house prices, judged on a random fifth of sales. */
final class LucasStudy {
  private static final String SETTINGS =
      """
      columns: {x: x, y: y}
      model:
        response: price
        candidates: [age, TLA, lotsize, rooms, beds, garagesqft]
        global: [stories, wall, garage, syear, baths, halfbaths]
        quantiles: [0.25, 0.5, 0.75]
        intercept: %s
      """;
  private static final List<String> LOGGED = List.of("price", "TLA", "lotsize");
  private static final List<Double> PUBLISHED = List.of(0.1262, 0.1310, 0.0999);

  /**
   * The held-out loss at one quantile.
   *
   * @param published the paper's, on a split of its own
   * @param unpredicted held-out sales of a kind that no fitted sale is, scored at the constant
   *     quantile
   */
  public record Row(
      double quantile,
      double checkLoss,
      double published,
      double pseudoR2,
      double moransI,
      List<String> local,
      boolean converged,
      int unpredicted,
      double seconds) {}

  private LucasStudy() {}

  /** Runs the study on spData's {@code house} table, with x and y in metres. */
  static List<Row> run(
      Path file, boolean globalIntercept, long seed, Progress progress, Consumer<String> warn) {
    Config config =
        Config.parse(
            SETTINGS.formatted(globalIntercept ? "global" : "candidate"), "the study's model");
    List<Observation> sales =
        new ArrayList<>(
            Dataset.observations(List.of(file), config, ObservationReader.Purpose.FIT, warn));
    sales.replaceAll(LucasStudy::transformed);
    Collections.shuffle(sales, new Random(seed));
    int heldOut = sales.size() / 5;
    Dataset training = new Dataset(config.model(), sales.subList(heldOut, sales.size()), warn);
    FitResult result = FitResult.of(training, progress);
    List<Observation> tested = sales.subList(0, heldOut);
    List<Optional<double[]>> terms = training.valuesOf(tested);
    List<Optional<double[]>> predictions = new ArrayList<>();
    for (int sale = 0; sale < heldOut; sale++) {
      Place place = training.place(tested.get(sale));
      predictions.add(terms.get(sale).map(all -> FieldFit.predictAll(result.fits(), place, all)));
    }
    return IntStream.range(0, PUBLISHED.size())
        .mapToObj(q -> row(result, prices(tested), predictions, q))
        .toList();
  }

  private static Row row(
      FitResult result, double[] prices, List<Optional<double[]>> predictions, int q) {
    FieldFit fit = result.fits().get(q);
    CheckLoss loss = new CheckLoss(fit.quantile());
    double constant = OrderStatistics.quantile(prices(result.data().rows()), fit.quantile());
    double fitted = 0;
    double unfitted = 0;
    int unpredicted = 0;
    for (int sale = 0; sale < prices.length; sale++) {
      unpredicted += predictions.get(sale).isEmpty() ? 1 : 0;
      fitted += loss.of(prices[sale] - predictions.get(sale).map(all -> all[q]).orElse(constant));
      unfitted += loss.of(prices[sale] - constant);
    }
    return new Row(
        fit.quantile(),
        fitted / prices.length,
        PUBLISHED.get(q),
        1 - fitted / unfitted,
        fit.moransI(),
        List.copyOf(fit.localTerms()),
        fit.converged(),
        unpredicted,
        result.seconds());
  }

  private static double[] prices(List<Observation> sales) {
    return sales.stream()
        .mapToDouble(sale -> Objects.requireNonNull(sale.numbers().get("price")))
        .toArray();
  }

  /** Takes logarithms, and makes the year of sale a factor. */
  private static Observation transformed(Observation sale) {
    Map<String, Double> numbers = new HashMap<>(sale.numbers());
    Map<String, String> labels = new HashMap<>(sale.labels());
    for (String column : LOGGED) {
      double value = numbers.getOrDefault(column, 0.0);
      if (value <= 0) {
        throw new InputException(
            "sale %s has no positive %s to take the logarithm of; remove the row"
                .formatted(sale.sensor(), column));
      }
      numbers.put(column, StrictMath.log(value));
    }
    Double year = numbers.remove("syear");
    if (year != null) {
      labels.put("syear", Integer.toString(year.intValue()));
    }
    return new Observation(
        sale.network(), sale.sensor(), sale.time(), sale.location(), numbers, labels);
  }
}
