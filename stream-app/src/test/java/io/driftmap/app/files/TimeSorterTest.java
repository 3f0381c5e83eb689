package io.driftmap.app.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TimeSorterTest {
  @Property(seed = "1", tries = 30)
  void spillingGivesWhatAStableSortInMemoryDoes(
      @ForAll long seed, @ForAll @IntRange(min = 2000, max = 200_000) int budget) {
    Random random = new Random(seed);
    List<Observation> rows = new ArrayList<>();
    for (int row = 0; row < 300; row++) {
      rows.add(
          new Observation(
              "n" + random.nextInt(2),
              "é" + random.nextInt(4),
              Instant.ofEpochMilli(random.nextInt(9) - 4),
              new Location(random.nextDouble(), row, random.nextBoolean()),
              Map.of("v", random.nextGaussian()),
              row % 3 == 0 ? Map.of("kind", "k" + row) : Map.of()));
    }
    List<Observation> sorted = new ArrayList<>();
    try (TimeSorter sorter = new TimeSorter(budget)) {
      rows.forEach(sorter);
      sorter.drain(sorted::add);
    }
    rows.sort(TimeSorter.ORDER);
    assertThat(sorted).isEqualTo(rows);
  }
}
