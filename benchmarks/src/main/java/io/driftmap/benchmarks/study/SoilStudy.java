package io.driftmap.benchmarks.study;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.fit.Dataset;
import io.driftmap.solver.curve.Curve;
import io.driftmap.solver.curve.CurveFit;
import io.driftmap.solver.curve.Trend;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Place;
import io.driftmap.solver.regression.UnsuitableException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The functional-coefficient paper's soil analysis: detrended CTC on its four neighbours and six
 * contents, along pH. The grid's columns run from west to east, and its rows from south to north.
 */
final class SoilStudy {
  private static final String SETTINGS =
      """
      columns: {x: Coluna, y: Linha}
      model: {response: CTC, candidates: [], global: [Ca, Mg, K, Al, C, "N", pHKCl]}
      """;
  private static final double METRES_APART = 5;

  private SoilStudy() {}

  /** The curves at a quantile, from geoR's soil250 table. */
  static CurveFit run(Path file, double quantile, Consumer<String> warn) {
    Readings soil =
        Trend.removed(
            Dataset.read(List.of(file), Config.parse(SETTINGS, "the study's settings"), null, warn)
                .readings());
    Map<Place, Double> response = new HashMap<>();
    for (int row = 0; row < soil.size(); row++) {
      response.put(soil.sites().get(soil.site(row)), soil.response(row));
    }
    List<String> terms = new ArrayList<>(soil.terms());
    terms.addAll(List.of("west", "east", "south", "north"));
    Readings.Builder readings = Readings.builder(soil.geometry(), terms);
    IntStream.range(0, soil.size())
        .forEach(
            row -> {
              Place at = soil.sites().get(soil.site(row));
              List<Place> around =
                  List.of(
                      new Place(at.x() - METRES_APART, at.y()),
                      new Place(at.x() + METRES_APART, at.y()),
                      new Place(at.x(), at.y() - METRES_APART),
                      new Place(at.x(), at.y() + METRES_APART));
              if (response.keySet().containsAll(around)) {
                DoubleStream own =
                    IntStream.range(0, soil.terms().size())
                        .mapToDouble(term -> soil.value(row, term));
                readings.add(
                    soil.sensor(row),
                    at,
                    0,
                    soil.response(row),
                    DoubleStream.concat(
                            own,
                            around.stream().mapToDouble(place -> response.getOrDefault(place, 0.0)))
                        .toArray());
              }
            });
    try {
      return new Curve(
              List.of("pHKCl"),
              Curve.Loss.CHECK,
              quantile,
              List.of(),
              Curve.Validation.ONE,
              9,
              false)
          .fit(readings.build());
    } catch (UnsuitableException e) {
      throw new InputException(file + " is not the soil table: " + e.getMessage(), e);
    }
  }
}
