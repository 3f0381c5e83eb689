package io.driftmap.app.testing;

import io.driftmap.app.config.Config;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Hourly readings of y = 2 x + noise on a grid, whose slope doubles at hour 80. */
public final class Feed {
  public static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  public static final String YAML =
      """
      model: {response: y, candidates: [x]}
      window: {length: 12h, hop: 1h}
      """;
  public static final Config CONFIG = Config.parse(YAML, "feed.yaml");

  private Feed() {}

  public static Instant hour(long hour) {
    return START.plus(Duration.ofHours(hour));
  }

  /** Every sensor's readings from one hour up to another, in time order. */
  public static List<Observation> of(String network, int sensors, int from, int to) {
    List<Observation> readings = new ArrayList<>();
    for (int hour = from; hour < to; hour++) {
      for (int sensor = 0; sensor < sensors; sensor++) {
        readings.add(reading(network, sensor, hour));
      }
    }
    return readings;
  }

  public static Observation reading(String network, int sensor, int hour) {
    Random random = new Random(new Random(1_000_003L * hour + sensor).nextLong());
    double x = random.nextGaussian();
    double y = (hour < 80 ? 2 : 4) * x + random.nextGaussian();
    return new Observation(
        network,
        "s" + sensor,
        hour(hour),
        Location.planar(sensor % 6, Math.floorDiv(sensor, 6)),
        Map.of("x", x, "y", y),
        Map.of());
  }

  public static Observation withValues(
      Observation o, Map<String, Double> numbers, Map<String, String> labels) {
    return new Observation(o.network(), o.sensor(), o.time(), o.location(), numbers, labels);
  }
}
