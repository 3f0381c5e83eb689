package io.driftmap.solver.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A term that is on for 14 days of 1,100, at 16 sensors with noise of 10%. */
class BriefTermTest {
  @Test
  void itIsLocalOnlyWhereItsEffectDiffers() {
    assertThat(isLocal(0, true)).isTrue();
    assertThat(isLocal(0, false)).isFalse();
  }

  @Test
  @Tag("long")
  void theVerdictIsRightOnNineteenSeedsOfTwenty() {
    long local = IntStream.rangeClosed(1, 20).filter(seed -> isLocal(seed, true)).count();
    long global = IntStream.rangeClosed(21, 40).filter(seed -> !isLocal(seed, false)).count();
    System.out.printf("local in %s of 20, and global in %s of 20%n", local, global);
    assertThat(List.of(local, global)).allMatch(right -> right >= 19);
  }

  private static boolean isLocal(long seed, boolean differs) {
    Random random = new Random(new Random(seed).nextLong());
    Readings.Builder readings = Readings.builder(Geometry.PLANE, List.of("ban"));
    int start = 100 + random.nextInt(900);
    for (int day = 0; day < 1100; day++) {
      double ban = day >= start && day < start + 14 ? 1 : 0;
      for (int sensor = 0; sensor < 16; sensor++) {
        double effect = Math.log(differs ? 0.8 - 0.5 * sensor / 15 : 0.55);
        readings.add(
            "s" + sensor,
            new Place(sensor % 4, Math.floorDiv(sensor, 4)),
            day,
            3 + ban * effect + 0.1 * random.nextGaussian(),
            new double[] {ban});
      }
    }
    return FieldModel.builder()
        .candidates(List.of("ban"))
        .build()
        .fit(readings.build())
        .get(0)
        .localTerms()
        .contains("ban");
  }
}
