package io.driftmap.app.monitor.analysis;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** Pairs the zones of two fits by the sensors that they share. */
final class ZoneIds {
  private record Overlap(int now, int before) {}

  private ZoneIds() {}

  /** For each zone of now that has one, its earlier self. The largest overlaps pair first. */
  static Map<Integer, Integer> match(Map<String, Integer> now, Map<String, Integer> before) {
    Map<Overlap, Integer> shared = new HashMap<>();
    now.forEach(
        (sensor, zone) -> {
          Integer earlier = before.get(sensor);
          if (earlier != null) {
            shared.merge(new Overlap(zone, earlier), 1, Integer::sum);
          }
        });
    Comparator<Overlap> largest =
        Comparator.comparingInt(overlap -> -shared.getOrDefault(overlap, 0));
    Map<Integer, Integer> matched = new HashMap<>();
    for (Overlap overlap :
        shared.keySet().stream()
            .sorted(largest.thenComparingInt(Overlap::before).thenComparingInt(Overlap::now))
            .toList()) {
      if (!matched.containsValue(overlap.before)) {
        matched.putIfAbsent(overlap.now, overlap.before);
      }
    }
    return matched;
  }
}
