package io.driftmap.solver.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class NeighbourGraphTest {
  enum Layout {
    SCATTERED(Geometry.PLANE, r -> new Place(r.nextDouble(), r.nextDouble())),
    GRID(Geometry.PLANE, r -> new Place(r.nextInt(9), r.nextInt(9))),
    ROAD(Geometry.PLANE, r -> new Place(r.nextInt(200), 3)),
    TOWNS(Geometry.PLANE, r -> new Place(1e4 * r.nextInt(4) + r.nextDouble(), r.nextDouble())),
    REMOTE(Geometry.PLANE, r -> new Place(r.nextInt(30) == 0 ? 1e5 : 0, r.nextDouble())),
    GLOBE(Geometry.SPHERE, r -> new Place(r.nextDouble(-180, 180), r.nextDouble(-90, 90))),
    DATE_LINE(Geometry.SPHERE, r -> new Place(r.nextDouble(178, 182), r.nextDouble())),
    POLE(Geometry.SPHERE, r -> new Place(r.nextInt(12) * 30, 90 - r.nextInt(5)));

    final Geometry geometry;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
    private final Function<Random, Place> source;

    Layout(Geometry geometry, Function<Random, Place> source) {
      this.geometry = geometry;
      this.source = source;
    }

    Place next(Random random) {
      return geometry.canonical(source.apply(random));
    }
  }

  @Property(tries = 80, seed = "1")
  void anyUpdatesGiveTheGraphOfARebuild(
      @ForAll Layout layout, @ForAll @IntRange(min = 1, max = 12) int k, @ForAll long seed) {
    Random random = new Random(seed);
    NeighbourGraph graph = NeighbourGraph.of(layout.geometry, k, List.of());
    for (int step = 0; step < 300; step++) {
      List<Place> present = graph.places().stream().sorted().toList();
      int action = present.isEmpty() ? 0 : random.nextInt(5) + (step > 200 ? 2 : 0);
      if (action < 3) {
        graph.add(layout.next(random));
      } else if (action == 3) {
        graph.move(present.get(random.nextInt(present.size())), layout.next(random));
      } else {
        graph.remove(present.get(random.nextInt(present.size())));
      }
      if (step < 15 || step % 15 == 0) {
        NeighbourGraph rebuilt = NeighbourGraph.of(layout.geometry, k, graph.places());
        assertThat(neighbourhoods(graph)).isEqualTo(neighbourhoods(rebuilt));
        assertThat(graph.bridges()).isEqualTo(rebuilt.bridges());
      }
    }
  }

  @Property(tries = 60, seed = "2")
  void neighboursAreAsNearAsASearchOfAllPlacesFinds(
      @ForAll Layout layout, @ForAll @IntRange(min = 1, max = 12) int k, @ForAll long seed) {
    Random random = new Random(seed);
    List<Place> places =
        Stream.generate(() -> layout.next(random)).limit(random.nextInt(1, 90)).distinct().toList();
    NeighbourGraph graph = NeighbourGraph.of(layout.geometry, k, places);
    for (Place from : places) {
      double[] all =
          places.stream().mapToDouble(to -> layout.geometry.distance(from, to)).sorted().toArray();
      List<Place> found = graph.neighbours(from);
      assertThat(found).hasSize(Math.min(k, places.size() - 1)).doesNotHaveDuplicates();
      for (int i = 0; i < found.size(); i++) {
        assertThat(layout.geometry.distance(from, found.get(i)))
            .isCloseTo(all[i + 1], withinPercentage(1e-4));
      }
    }
  }

  @Test
  void anUpdateLeavesDistantNeighbourhoodsAlone() {
    Random random = new Random(3);
    List<Place> places = Stream.generate(() -> Layout.SCATTERED.next(random)).limit(3000).toList();
    NeighbourGraph graph = NeighbourGraph.of(Geometry.PLANE, 8, places);
    List<List<Place>> before = places.stream().map(graph::neighbours).toList();
    Place added = new Place(0.5, 0.5);
    graph.add(added);
    for (int i = 0; i < places.size(); i++) {
      List<Place> after = graph.neighbours(places.get(i));
      assertThat(after.equals(before.get(i))).isEqualTo(!after.contains(added));
    }
  }

  @Test
  void tiesGoToTheLesserPlace() {
    List<Place> cross =
        List.of(
            new Place(0, 0), new Place(1, 0), new Place(0, 1), new Place(-1, 0), new Place(0, -1));
    assertThat(NeighbourGraph.of(Geometry.PLANE, 2, cross).neighbours(new Place(0, 0)))
        .containsExactly(new Place(-1, 0), new Place(0, -1));
  }

  @Test
  void bridgesAreTheShortestEdgesBetweenComponents() {
    List<Place> pairs = Stream.of(0, 1, 10, 11, 40, 41).map(x -> new Place(x, 0)).toList();
    assertThat(NeighbourGraph.of(Geometry.PLANE, 1, pairs).bridges())
        .containsExactly(
            new NeighbourGraph.Edge(pairs.get(1), pairs.get(2)),
            new NeighbourGraph.Edge(pairs.get(3), pairs.get(4)));
  }

  @Test
  void theSphereHasNoSeam() {
    double degree = 6371.0088 * Math.PI / 180;
    assertThat(Geometry.SPHERE.distance(new Place(179.5, 0), new Place(-179.5, 0)))
        .isCloseTo(degree, within(1e-6));
    assertThat(Geometry.SPHERE.distance(new Place(0, 89), new Place(180, 89)))
        .isCloseTo(2 * degree, within(1e-6));
    assertThat(Geometry.SPHERE.canonical(new Place(77, 90))).isEqualTo(new Place(0, 90));
    assertThat(Geometry.SPHERE.canonical(new Place(-180, 5))).isEqualTo(new Place(180, 5));
    assertThatThrownBy(() -> Geometry.SPHERE.canonical(new Place(40, 120)))
        .hasMessageContaining("swapped");
  }

  private static List<List<Place>> neighbourhoods(NeighbourGraph graph) {
    return graph.places().stream().sorted().map(graph::neighbours).toList();
  }
}
