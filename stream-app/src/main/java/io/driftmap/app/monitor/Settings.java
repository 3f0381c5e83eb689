package io.driftmap.app.monitor;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Durations;
import io.driftmap.app.monitor.clock.Hops;
import io.driftmap.app.monitor.reading.Layout;
import io.driftmap.app.monitor.reading.Reading;
import io.driftmap.schemas.Rejection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A configuration, with what every network's monitor derives from it.
 *
 * @param learnedUnder the settings on which a watcher's memory depends, by key
 */
public record Settings(Config config, Hops hops, Layout layout, Map<String, String> learnedUnder) {

  public static Settings of(Config config) {
    Map<String, String> learnedUnder = new TreeMap<>(config.model().settings());
    learnedUnder.put("window.length", Durations.format(config.window().length()));
    return new Settings(
        config,
        Hops.of(config.window()),
        new Layout(config.model(), config.analyses().columns()),
        learnedUnder);
  }

  /** What stored readings depend on: which values they keep, and how they are filed. */
  public String storedUnder() {
    return layout.formula() + " with a hop of " + Durations.format(config.window().hop());
  }

  /** The refusal of a complete reading. */
  public Refusal refusal(String network, Reading reading, Rejection.Reason reason, String why) {
    return new Refusal(
        reason, why, layout.observation(network, reading), reading.partition(), reading.offset());
  }

  /** The keys whose values differ from the stored ones, as a phrase. */
  Optional<String> changesFrom(Map<String, String> stored) {
    String keys =
        Stream.concat(stored.keySet().stream(), learnedUnder.keySet().stream())
            .filter(key -> !Objects.equals(stored.get(key), learnedUnder.get(key)))
            .distinct()
            .sorted()
            .collect(Collectors.joining(" and "));
    return keys.isEmpty() ? Optional.empty() : Optional.of(keys + " changed");
  }
}
