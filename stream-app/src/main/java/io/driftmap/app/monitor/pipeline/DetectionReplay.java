package io.driftmap.app.monitor.pipeline;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Mutes;
import io.driftmap.app.config.Tuning;
import io.driftmap.app.monitor.features.Encoder;
import io.driftmap.app.monitor.network.Cadence;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One network's windows, kept so that its detection can be run alone under many tunings. No alert
 * depends on the window's fit, so this gives a replay's alerts for a part of its cost. It knows of
 * no mute, and of no change in a text column's levels.
 */
public final class DetectionReplay {
  private static final String NETWORK = "default";

  private final Config config;
  private final List<Hop> hops = new ArrayList<>();
  private @Nullable Start start;

  /** What the first full window settles. */
  private record Start(Encoder encoder, Cadence cadence) {}

  /** Only the rows that are new, since the detection reads no others. */
  private record Hop(Window raw, Window encoded) {}

  public DetectionReplay(Config config) {
    this.config = config;
  }

  /** Takes the next window. */
  public void add(Window window) {
    long hopMs = config.window().hop().toMillis();
    if (start != null) {
      long fromMs = start.cadence.floorMs(hops.get(hops.size() - 1).raw.endMs());
      hops.add(new Hop(since(window, fromMs), since(start.encoder.encode(window), fromMs)));
    } else if (window.size() > 0 && FullWindow.isFull(window, hopMs)) {
      start = new Start(Encoder.learn(config.model(), window), Cadence.of(window, hopMs));
      hops.add(new Hop(window, start.encoder.encode(window)));
    }
  }

  /** The events of changes, faults and silence. Several threads may call it at once. */
  public List<Event> run(Tuning tuning) {
    List<Event> events = new ArrayList<>();
    if (start == null) {
      return events;
    }
    Detection detection = new Detection(config.withTuning(tuning), start.encoder);
    for (Hop hop : hops) {
      detection.coverage().stream()
          .flatMap(coverage -> coverage.listen(hop.raw, Mutes.NONE, true).stream())
          .forEach(one -> events.add(event(one.timeMs(), one.data())));
      detection
          .close(hop.raw, hop.encoded, Mutes.NONE, new Forecasts(hop.raw, start.encoder.response()))
          .forEach(data -> events.add(event(hop.raw.endMs(), data)));
    }
    return events;
  }

  private Event event(long timeMs, EventData data) {
    return Event.of(config.name(), NETWORK, Instant.ofEpochMilli(timeMs), data);
  }

  private static Window since(Window window, long fromMs) {
    int first = window.firstRowFrom(fromMs);
    Window.Builder rows =
        Window.builder(window.startMs(), window.endMs(), window.geographic(), window.terms())
            .expect(window.size() - first);
    for (int row = first; row < window.size(); row++) {
      rows.addFrom(window, row, window.sensor(row), window.x(row), window.y(row));
    }
    return rows.build();
  }
}
