package io.driftmap.solver.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.driftmap.solver.field.FieldModel.Algorithm;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.graph.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against the cone solver ECOS, whose answers are within 3e-7 of its own dual bounds. */
class ReferenceTest {
  private static final List<String> TERMS = List.of("z1", "z2", "x1", "x2", "x3", "x4");

  enum Case {
    ONE_READING("one-reading", 0.5, 8, 0.12, 1, 0.5, 20),
    REPEATED("repeated", 0.9, 6, 0.2, 2, 1, 30),
    ISLANDS("islands", 0.25, 6, 0.15, 1.5, 1, 25),
    ALL_GLOBAL("all-global", 0.75, 8, 0.12, 100, 1, 1);

    final String folder;
    final double quantile;
    final int k;
    final double sigma;
    final double lambda1;
    final double lambda2;
    final double heavy;

    Case(
        String folder,
        double quantile,
        int k,
        double sigma,
        double lambda1,
        double lambda2,
        double heavy) {
      this.folder = folder;
      this.quantile = quantile;
      this.k = k;
      this.sigma = sigma;
      this.lambda1 = lambda1;
      this.lambda2 = lambda2;
      this.heavy = heavy;
    }

    FieldModel.Builder model() {
      return FieldModel.builder()
          .candidates(TERMS.subList(2, 6))
          .interceptCandidate(this == ISLANDS)
          .quantiles(List.of(quantile))
          .standardize(false)
          .roughness(FieldModel.Roughness.LAPLACIAN)
          .neighbours(k)
          .bandwidth(sigma)
          .lambda1(lambda1)
          .lambda2(lambda2)
          .weights(Map.of("intercept", 1.0, "x1", 1.0, "x2", heavy, "x3", 1.0, "x4", heavy));
    }

    Readings readings() throws IOException {
      Readings.Builder builder = Readings.builder(Geometry.PLANE, TERMS);
      for (String line : text("observations.csv").lines().skip(1).toList()) {
        String[] cells = line.split(",", -1);
        double[] row = Arrays.stream(cells).skip(1).mapToDouble(Double::parseDouble).toArray();
        builder.add(cells[0], new Place(row[0], row[1]), 0, row[2], Arrays.copyOfRange(row, 3, 9));
      }
      return builder.build();
    }

    JsonNode expected() throws IOException {
      return new ObjectMapper().readTree(text("expected.json"));
    }

    private String text(String name) throws IOException {
      try (InputStream in = Case.class.getResourceAsStream("/reference/" + folder + "/" + name)) {
        return new String(in.readAllBytes(), StandardCharsets.UTF_8);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void admmReachesTheOptimum(Case problem) throws IOException {
    check(problem, problem.model(), 1e-4);
  }

  @ParameterizedTest
  @EnumSource
  void proximalGradientReachesTheOptimum(Case problem) throws IOException {
    check(problem, problem.model().algorithm(Algorithm.PROXIMAL_GRADIENT), 1e-4);
  }

  @ParameterizedTest
  @EnumSource
  void aTightToleranceGivesTheSameCoefficients(Case problem) throws IOException {
    FieldFit fit = check(problem, problem.model().tolerance(1e-6), 1e-6);
    Map<String, Place> sensors = problem.readings().sensors();
    for (Map.Entry<String, JsonNode> field : problem.expected().get("fields").properties()) {
      sensors.forEach(
          (sensor, place) ->
              assertThat(fit.coefficient(field.getKey(), place))
                  .isCloseTo(field.getValue().get(sensor).asDouble(), within(0.05)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theGapBoundsTheTrueErrorEvenFarFromTheOptimum(Case problem) throws IOException {
    for (double tolerance : new double[] {0.3, 0.03, 0.003}) {
      check(problem, problem.model().tolerance(tolerance).build().fit(problem.readings()).get(0));
    }
  }

  @ParameterizedTest
  @EnumSource
  void deviationsAreCentredOnEachComponent(Case problem) throws IOException {
    Readings readings = problem.readings();
    FieldFit fit = problem.model().build().fit(readings).get(0);
    NeighbourGraph graph = NeighbourGraph.of(Geometry.PLANE, problem.k, readings.sites());
    Set<Set<Place>> edges = new HashSet<>();
    Map<Place, Place> component = new HashMap<>();
    for (Place site : readings.sites()) {
      graph.neighbours(site).forEach(other -> edges.add(Set.of(site, other)));
      component.put(site, site);
    }
    Map<Place, Double> degree = new HashMap<>();
    for (Set<Place> edge : edges) {
      List<Place> ends = List.copyOf(edge);
      double ratio = Geometry.PLANE.distance(ends.get(0), ends.get(1)) / problem.sigma;
      ends.forEach(end -> degree.merge(end, Math.exp(-ratio * ratio), Double::sum));
      Place kept = component.get(ends.get(0));
      Place dropped = component.get(ends.get(1));
      component.replaceAll((site, label) -> label.equals(dropped) ? kept : label);
    }
    for (TermEstimate term : fit.terms()) {
      Map<Place, Double> sums = new HashMap<>();
      for (Place site : readings.sites()) {
        double deviation = fit.coefficient(term.name(), site) - term.value();
        sums.merge(component.get(site), degree.get(site) * deviation, Double::sum);
      }
      assertThat(sums.values())
          .hasSize(problem.expected().get("components").asInt())
          .allSatisfy(sum -> assertThat(sum).isCloseTo(0, within(1e-9)));
    }
  }

  private static FieldFit check(Case problem, FieldModel.Builder model, double tolerance)
      throws IOException {
    FieldFit fit = model.build().fit(problem.readings()).get(0);
    JsonNode expected = problem.expected();
    check(problem, fit);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.objective())
        .isCloseTo(expected.get("objective").asDouble(), withinPercentage(100 * tolerance));
    assertThat(fit.localTerms())
        .containsExactlyElementsOf(
            expected.get("deviationNorms").properties().stream()
                .filter(norm -> norm.getValue().asDouble() > 1e-3)
                .map(Map.Entry::getKey)
                .toList());
    return fit;
  }

  private static void check(Case problem, FieldFit fit) throws IOException {
    JsonNode expected = problem.expected();
    assertThat(fit.objective()).isGreaterThan(expected.get("dualBound").asDouble() - 1e-6);
    assertThat(fit.objective() * (1 - fit.gap()))
        .isLessThan(expected.get("objective").asDouble() + 1e-6);
  }
}
