package io.driftmap.app.testing;

import io.driftmap.schemas.Location;
import io.driftmap.schemas.Observation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Hourly readings of three responses at 24 sensors. From hour 150, a falls by half and b by 40% at
 * the first 12; c never changes.
 */
public final class Pollutants {
  public static final String YAML =
      """
      model: {response: [a, b, c], candidates: [x], transform: log}
      window: {length: 24h, hop: 1h}
      """;
  public static final int CHANGE = 150;

  private Pollutants() {}

  public static List<Observation> of(String network, int from, int to) {
    List<Observation> readings = new ArrayList<>();
    for (int hour = from; hour < to; hour++) {
      for (int sensor = 0; sensor < 24; sensor++) {
        Random random = new Random(new Random(1_000_003L * hour + sensor).nextLong());
        double x = random.nextGaussian();
        boolean changed = hour >= CHANGE && sensor < 12;
        Map<String, Double> values = new HashMap<>(Map.of("x", x, "z", random.nextGaussian()));
        values.put(
            "a", 40 * Math.exp(0.1 * x + 0.05 * random.nextGaussian()) * (changed ? 0.5 : 1));
        values.put(
            "b", 20 * Math.exp(0.2 * x + 0.05 * random.nextGaussian()) * (changed ? 0.6 : 1));
        values.put("c", 60 * Math.exp(0.05 * random.nextGaussian()));
        // Some stations have no analyser for one response.
        values.remove(sensor % 8 == 3 ? "a" : (sensor % 8 == 5 ? "c" : ""));
        readings.add(
            new Observation(
                network,
                "s" + sensor,
                Feed.hour(hour),
                Location.planar(sensor % 4, Math.floorDiv(sensor, 4)),
                values,
                Map.of()));
      }
    }
    return readings;
  }
}
