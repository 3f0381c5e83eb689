package io.driftmap.solver.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.field.RollingFit;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The example in docs/solver.md, from outside the library's packages. */
class ExampleTest {
  @Test
  void runs() {
    Readings.Builder table = Readings.builder(Geometry.SPHERE, List.of("temp", "wind"));
    Random random = new Random(1);
    for (int hour = 0; hour < 48; hour++) {
      for (int sensor = 0; sensor < 60; sensor++) {
        Place place = new Place(-5 + 0.4 * (sensor % 10), 47 + 0.05 * sensor);
        double temp = random.nextGaussian(12, 4);
        double wind = random.nextGaussian(8, 2);
        double rh = 80 + place.x() * (temp - 12) - 0.5 * wind + random.nextGaussian();
        table.add("s" + sensor, place, hour, rh, new double[] {temp, wind});
      }
    }
    Readings readings = table.build();

    FieldModel model = FieldModel.builder().candidates(List.of("temp", "wind")).build();
    FieldFit fit = model.fit(readings).get(0);
    boolean local = fit.term("temp").local(); // true
    double slope = fit.coefficient("temp", new Place(-3, 48.5)); // about -3
    double median = fit.predict(new Place(-3, 48.5), new double[] {14, 8}); // about 70

    RollingFit rolling = RollingFit.start(model, readings);
    FieldFit next = rolling.refit(readings, List.of(Set.of("temp"))).get(0);
    // To here.

    assertThat(local).isTrue();
    assertThat(slope).isCloseTo(-3, within(0.1));
    assertThat(median).isCloseTo(70, within(0.4));
    assertThat(next.term("wind").value()).isCloseTo(-0.5, within(0.05));
  }

  @Test
  void isWhatTheManualShows() throws IOException {
    Path root = Path.of(System.getProperty("driftmap.root", ".."));
    String source =
        Files.readString(
            root.resolve("solver/src/test/java/io/driftmap/solver/example/ExampleTest.java"));
    String example =
        source.substring(source.indexOf("Readings.Builder"), source.indexOf("// To here."));
    assertThat(Files.readString(root.resolve("docs/solver.md")))
        .containsIgnoringWhitespaces(example);
  }
}
