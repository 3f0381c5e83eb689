package io.driftmap.app.monitor.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.app.monitor.baseline.SensorGraph;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SweepTest {
  @Property(seed = "1", tries = 50)
  void everyLaneHasTheSumsOfItsOwnRegionAndOnset(
      @ForAll long seed,
      @ForAll @IntRange(min = 12, max = 60) int size,
      @ForAll @IntRange(min = 1, max = Sweep.LANES) int lanes) {
    Random random = new Random(seed);
    SensorGraph graph =
        SensorGraph.of(
            Geometry.PLANE,
            IntStream.range(0, size).mapToObj(at -> "s" + at).toList(),
            Stream.generate(() -> new Place(random.nextDouble(), random.nextDouble()))
                .limit(size)
                .toList());
    List<Integer> order = IntStream.range(0, size).boxed().collect(Collectors.toList());
    Collections.shuffle(order, random);
    NestedRegions nest =
        new NestedRegions(graph, order.stream().limit(size / 3).mapToInt(at -> at).toArray());
    List<Evidence> onsets = Stream.generate(() -> evidence(graph, random)).limit(lanes).toList();
    int[] sizes = {1, 3, size / 3};
    Sweep sweep = new Sweep(new Regions.Cache().of(graph), sizes, onsets.get(0));

    sweep.load(onsets);
    sweep.sum(nest, sizes.length);

    for (int index = 0; index < sizes.length; index++) {
      for (int lane = 0; lane < lanes; lane++) {
        Moments direct = onsets.get(lane).of(graph, nest.members(sizes[index], size));
        int at = Sweep.LANES * index + lane;
        assertThat(sweep.scores[at]).isCloseTo(direct.score(), within(1e-9));
        assertThat(sweep.information[at]).isCloseTo(direct.information(), within(1e-9));
      }
    }
  }

  private static Evidence evidence(SensorGraph graph, Random random) {
    Evidence evidence = new Evidence(graph.size(), graph.edges());
    for (double[] part :
        List.of(evidence.scores, evidence.linked, evidence.ridged, evidence.shared)) {
      Arrays.setAll(part, at -> random.nextGaussian());
    }
    return evidence;
  }
}
