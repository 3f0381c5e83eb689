package io.driftmap.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FitCodecTest {
  @Test
  void aLargeFitIsChunkedUnderKafkasLimit() {
    Fit fit = fit(100_000);
    List<byte[]> values = FitCodec.encode(fit).stream().map(FitCodec.Part::value).toList();

    assertThat(values).allMatch(value -> value.length < 600_000);
    assertThat(assemble(values.stream())).containsExactly(fit);
    assertThat(assemble(values.stream().skip(1))).isEmpty();
  }

  @Test
  void recordsMatchTheSchema() {
    assertThat(FitCodec.encode(fit(3)))
        .hasSize(2)
        .allSatisfy(part -> Schemas.assertValid("fit", part.value()));
  }

  @Test
  void analysesOfAnyLengthSurvive() {
    for (int length : List.of(1, 400_000)) {
      Fit fit = fit(3).withAnalyses("{\"zones\":{\"message\":\"" + "é🌧".repeat(length) + "\"}}");
      List<FitCodec.Part> parts = FitCodec.encode(fit);

      assertThat(parts)
          .allSatisfy(
              part -> {
                Schemas.assertValid("fit", part.value());
                assertThat(part.value().length).isLessThan(900_000);
              });
      assertThat(assemble(parts.stream().map(FitCodec.Part::value))).containsExactly(fit);
    }
  }

  @Test
  void aTransformSurvives() {
    for (Fit.Transform transform : List.of(Fit.Transform.SQRT, Fit.Transform.log(0.5))) {
      Fit fit = fit(3).withTransform(transform).withAnalyses("{}");
      List<FitCodec.Part> parts = FitCodec.encode(fit);

      assertThat(parts).allSatisfy(part -> Schemas.assertValid("fit", part.value()));
      assertThat(assemble(parts.stream().map(FitCodec.Part::value))).containsExactly(fit);
      assertThat(fit.transform()).isEqualTo(transform);
    }
  }

  @Test
  void forecastsSurviveToTheBit() {
    // Read as a double, this one's digits lie halfway between two floats.
    float halfway = Float.parseFloat("7.038531e-26");
    Random random = new Random(1);
    List<Forecast> forecasts =
        Stream.concat(
                Stream.of(halfway, Float.NaN),
                Stream.generate(() -> (float) random.nextGaussian()).limit(1000))
            .map(
                value ->
                    new Forecast("s", Location.planar(0, 0), Instant.EPOCH, value, -value, 0, 1))
            .toList();
    Fit fit = fit(3).withForecasts(forecasts);

    assertThat(assemble(FitCodec.encode(fit).stream().map(FitCodec.Part::value)))
        .containsExactly(fit);
  }

  @Test
  void readsVersionOne() {
    String records =
        """
        {"version":1,"kind":"sensors","network":"n","quantile":0.5,"time":"1970-01-01T00:00:00Z",\
        "chunk":0,"sensors":[{"id":"s0","lon":0.0,"lat":1.0,"coefficients":[0.0]}]}
        {"version":1,"kind":"manifest","network":"n","quantile":0.5,"time":"1970-01-01T00:00:00Z",\
        "chunk":1,"sensorCount":1,"readings":9,"objective":1.5,"converged":true,"iterations":7,\
        "residualScale":2.0,"terms":[{"name":"t","scope":"local","value":1.0,"standardError":null,\
        "centre":3.0}]}""";

    assertThat(assemble(records.lines().map(line -> line.getBytes(UTF_8)))).containsExactly(fit(1));
  }

  private static List<Fit> assemble(Stream<byte[]> values) {
    FitCodec.Assembler assembler = new FitCodec.Assembler();
    return values.flatMap(value -> assembler.add(value).stream()).toList();
  }

  private static Fit fit(int sensors) {
    return new Fit(
        "n",
        0.5,
        Instant.EPOCH,
        9,
        1.5,
        true,
        7,
        2,
        List.of(new Fit.Term("t", Scope.LOCAL, 1, Double.NaN, 3)),
        IntStream.range(0, sensors)
            .mapToObj(i -> new Fit.Sensor("s" + i, Location.lonLat(i / 7e3, 1), List.of(i / 3.0)))
            .toList());
  }
}
