package io.driftmap.app.testing;

import io.driftmap.app.config.Config;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Hourly readings of y = 20 + 2 x + noise at 48 sensors in rows of eight. The noise persists, and
 * part of it is shared.
 */
public record Town(String network, long seed, Instant start, Addition addition) {
  public static final String YAML =
      "model: {response: y, candidates: [x]}\nwindow: {length: 24h, hop: 1h}\n";
  public static final Config CONFIG = Config.parse(YAML, "town.yaml");

  /** For the files that {@link #write} makes. */
  public static final String FILE_YAML =
      YAML + "columns: {sensor: sensor, time: time, x: east, y: north}\n";

  /** The first two rows. */
  public static final List<String> SOUTH = IntStream.range(0, 16).mapToObj(at -> "s" + at).toList();

  /** What is added to a reading; NaN for none at all. */
  public interface Addition {
    double at(int sensor, int hour, double x);
  }

  public static Town of(long seed, Addition addition) {
    return new Town("n", seed, Feed.START, addition);
  }

  /** A step of the south's level. */
  public static Addition south(int from, int until, double size) {
    return (sensor, hour, x) -> sensor < 16 && hour >= from && hour < until ? size : 0;
  }

  public List<Observation> readings(int from, int to) {
    Random random = new Random(new Random(seed).nextLong());
    List<Observation> readings = new ArrayList<>();
    double[] own = new double[48];
    double shared = 0;
    for (int hour = 0; hour < to; hour++) {
      shared = 0.7 * shared + 0.3 * random.nextGaussian();
      for (int sensor = 0; sensor < own.length; sensor++) {
        own[sensor] = 0.5 * own[sensor] + 0.8 * random.nextGaussian();
        double x = random.nextGaussian();
        double y = 20 + 2 * x + shared + own[sensor] + addition.at(sensor, hour, x);
        if (hour >= from && !Double.isNaN(y)) {
          readings.add(
              new Observation(
                  network,
                  "s" + sensor,
                  start.plus(Duration.ofHours(hour)),
                  Location.planar(sensor % 8, Math.floorDiv(sensor, 8)),
                  Map.of("x", x, "y", y),
                  Map.of()));
        }
      }
    }
    return readings;
  }

  /** Writes the readings of these hours as CSV. */
  public Path write(Path file, int from, int to) throws IOException {
    return Files.write(
        file,
        Stream.concat(
                Stream.of("sensor,time,east,north,x,y"),
                readings(from, to).stream()
                    .map(
                        one ->
                            "%s,%s,%s,%s,%s,%s"
                                .formatted(
                                    one.sensor(),
                                    one.time(),
                                    one.location().x(),
                                    one.location().y(),
                                    one.numbers().get("x"),
                                    one.numbers().get("y"))))
            .toList());
  }
}
