package io.driftmap.app.monitor.response.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Model;
import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Reading;
import io.driftmap.app.monitor.intake.reading.ReadingLayout;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.intake.reading.WindowRows;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EncoderTest {
  private static final long MINUTE_MS = 60_000;

  @Test
  void aPlainWindowIsItsOwnEncoding() throws Exception {
    Model model = model("candidates: [b], global: [a]");
    Window raw = window(model, at("s", 0, "y", 1, "a", 2, "b", 3));
    Encoder encoder = Encoder.learn(model, raw);
    assertThat(encoder.terms()).containsExactly("b", "a");
    assertThat(encoder.encode(raw)).isSameAs(raw);
  }

  @Test
  void termsAreDerivedAndFurtherColumnsFollow() throws Exception {
    Model model = model("transform: log, candidates: [kind, direction(d)], global: [log(h)]");
    Window first =
        window(
            model,
            at("s", 0, "y", 20, "kind", "rural", "d", 30, "h", 100, "extra", 7),
            at("t", 0, "y", 40, "kind", "urban", "d", 180, "h", 1000, "extra", 8));
    Encoder encoder = Encoder.restore(model, Encoder.learn(model, first).state());
    assertThat(encoder.terms())
        .containsExactly("kind=urban", "direction(d)=sin", "direction(d)=cos", "log(h)");
    Window encoded = encoder.encode(first);
    assertThat(row(encoded, 0))
        .containsExactly(new double[] {2.995732, 0, 0.5, 0.866025, 4.605170, 7}, within(1e-6));
    assertThat(row(encoded, 1))
        .containsExactly(new double[] {3.688879, 1, 0, -1, 6.907755, 8}, within(1e-6));
    Window unknown = window(model, at("u", 0, "y", 1, "kind", "coast", "d", 0, "h", 1));
    assertThat(encoder.encode(unknown).size()).isZero();
  }

  @Test
  void aColumnOfTheExactNameWins() throws Exception {
    Model model = model("candidates: [log(h), direction(d)]");
    Window raw = window(model, at("s", 0, "y", 1, "h", 100, "log(h)", 2, "direction(d)", 5));
    Encoder encoder = Encoder.learn(model, raw);
    assertThat(encoder.terms()).containsExactly("log(h)", "direction(d)");
    assertThat(encoder.encode(raw)).isSameAs(raw);
    assertThat(raw.number(0, 0)).isEqualTo(2);
    assertThat(new ReadingLayout(model).formula()).isEqualTo("y ~ direction(d) + log(h)");
  }

  @Test
  void anArgumentOutlivesStorageAndMustBeANumber() throws Exception {
    ReadingLayout layout = new ReadingLayout(model("candidates: [log(h)]"));
    Observation sent = at("s", 0, "y", 1, "h", 100);
    List<Reading> stored = new ArrayList<>();
    Reading.pack(
        List.of(layout.read(sent, 0, 0)),
        () -> new Packer(1),
        chunk -> stored.addAll(Reading.unpack(new Unpacker(chunk, 1))));
    assertThat(layout.observation("n", stored.get(0))).isEqualTo(sent);
    assertThatThrownBy(() -> layout.read(at("s", 0, "y", 1, "h", "high"), 0, 0))
        .hasMessageContaining("log(h) needs a number, but h is the text \"high\"");
  }

  @Test
  void aLagIsTheSensorsNearestReadingAsASearchOfAllFindsIt() throws Exception {
    Model model = model("transform: sqrt, candidates: [lag(y, 1h)]");
    Random random = new Random(1);
    List<Observation> all = new ArrayList<>();
    for (int minute = 0; minute < 2000; minute++) {
      for (String sensor : List.of("s", "t")) {
        if (random.nextInt(25) == 0) {
          all.add(at(sensor, minute, "y", random.nextInt(100)));
        }
      }
    }
    Window raw = window(model, all.toArray(Observation[]::new));
    List<Double> expected = new ArrayList<>();
    for (int row = 0; row < raw.size(); row++) {
      long nearestMs = 15 * MINUTE_MS;
      Double value = null;
      for (int other = 0; other < raw.size(); other++) {
        long offMs = Math.abs(raw.timeMs(row) - 60 * MINUTE_MS - raw.timeMs(other));
        if (raw.sensor(other).equals(raw.sensor(row)) && offMs < nearestMs) {
          nearestMs = offMs;
          value = Math.sqrt(raw.response(other));
        }
      }
      if (value != null) {
        expected.add(value);
      }
    }
    Window encoded = Encoder.learn(model, raw).encode(raw);
    assertThat(expected).hasSizeBetween(50, raw.size() - 20);
    assertThat(IntStream.range(0, encoded.size()).mapToObj(row -> encoded.number(row, 0)))
        .isEqualTo(expected);
  }

  @Test
  void theFloorLeavesPositiveValuesExactAndCoversTheNoiseAboutZero() {
    assertThat(ExtendedLog.learn(new double[] {30, 40, 50}).floor()).isEqualTo(2);
    assertThat(ExtendedLog.learn(new double[] {0.5, 40, 50}).floor()).isEqualTo(0.5);
    assertThat(ExtendedLog.learn(new double[] {0, 0, 0, 0.25, 0.5, 2}).floor()).isEqualTo(0.25);
    assertThat(ExtendedLog.learn(new double[] {-4, -3, -2, 0.1, 20, 30}).floor()).isEqualTo(3);
    assertThat(ExtendedLog.learn(new double[] {-999, 39, 40, 41}).floor()).isEqualTo(2);
    assertThat(ExtendedLog.learn(new double[] {0, 0}).floor()).isEqualTo(1);
    assertThat(ExtendedLog.learn(new double[0]).floor()).isEqualTo(1);
    // ln 2 + asinh(-1), and ln 2 + asinh(-2.5).
    assertThat(new ExtendedLog(2).forward(0)).isCloseTo(-0.188226, within(1e-6));
    assertThat(new ExtendedLog(2).forward(-3)).isCloseTo(-0.954084, within(1e-6));
    assertThat(new ExtendedLog(1e-9).forward(-Double.MAX_VALUE)).isFinite();
  }

  @Test
  void everyScaleRisesAndIsInvertible() throws Exception {
    double[] values = {-1e6, -3, -0.01, 0, 0.01, 1.99, 2, 2.01, 40, 1e9};
    for (String transform : List.of("none", "log", "sqrt")) {
      Model model = model("candidates: [], transform: " + transform);
      ResponseScale scale = Encoder.learn(model, window(model, at("s", 0, "y", 40))).response();
      assertThat(Arrays.stream(values).map(scale::forward).toArray())
          .isSorted()
          .doesNotHaveDuplicates();
      for (double value : values) {
        assertThat(scale.inverse(scale.forward(value)))
            .isCloseTo(value, within(1e-12 * (1 + Math.abs(value))));
      }
    }
  }

  private static Model model(String keys) {
    return Config.parse("model: {response: y, " + keys + "}", "test").model();
  }

  private static Observation at(String sensor, int minute, Object... pairs) {
    Map<String, Double> numbers = new HashMap<>();
    Map<String, String> labels = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i + 1] instanceof Number number) {
        numbers.put((String) pairs[i], number.doubleValue());
      } else {
        labels.put((String) pairs[i], (String) pairs[i + 1]);
      }
    }
    Instant time = Instant.ofEpochMilli(minute * MINUTE_MS);
    return new Observation("n", sensor, time, new Location(0, 0, true), numbers, labels);
  }

  private static Window window(Model model, Observation... rows) throws BadObservationException {
    ReadingLayout layout = new ReadingLayout(model, List.of("extra"));
    List<Reading> readings = new ArrayList<>();
    for (Observation row : rows) {
      readings.add(layout.read(row, 0, 0));
    }
    return new WindowRows(layout).with(readings).window(0, 2000 * MINUTE_MS);
  }

  private static double[] row(Window window, int row) {
    return IntStream.rangeClosed(0, window.terms())
        .mapToDouble(j -> j == 0 ? window.response(row) : window.number(row, j - 1))
        .toArray();
  }
}
