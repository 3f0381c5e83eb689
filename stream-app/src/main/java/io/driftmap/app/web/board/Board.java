package io.driftmap.app.web.board;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.config.Config;
import io.driftmap.app.files.Stations;
import io.driftmap.app.monitor.Listener;
import io.driftmap.app.monitor.Notices;
import io.driftmap.app.monitor.Refusal;
import io.driftmap.app.monitor.pipeline.WarmUp;
import io.driftmap.app.web.board.Thinned.Entry;
import io.driftmap.app.web.map.Basemap;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Rejection;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Every network's readings, fits and events, as the pages ask for them. Several threads may share
 * it.
 */
public final class Board implements Listener {
  /** About how many numbers are kept. */
  private record Budget(long fits, long readings) {}

  /** In a server's heap, and in a file that is to be mailed. */
  private static final Budget LIVE = new Budget(8_000_000, 16_000_000);

  private static final Budget REPORT = new Budget(300_000, 1_600_000);

  private final Config config;
  private final Function<String, Optional<String>> names;
  private final Budget budget;
  private final Duration window;
  private final Duration hop;
  private final Map<String, NetworkHistory> networks = new TreeMap<>();
  private final Map<Rejection.Reason, Rejected> rejected = new TreeMap<>();

  /** Fits are read apart from events, so those of a forgotten network may still come. */
  private final Set<String> forgotten = new HashSet<>();

  /** By quantile and term. Only a single fit has it. */
  private final Map<Double, Map<String, List<String>>> differing = new TreeMap<>();

  private long version;
  private boolean caughtUp;

  private record Rejected(long count, String latest) {}

  private Board(Config config, Budget budget, Duration window, Duration hop) {
    this.config = config;
    this.budget = budget;
    this.names = Stations.sensorNames(config);
    this.window = window;
    this.hop = hop;
  }

  public static Board live(Config config) {
    return new Board(config, LIVE, config.window().length(), config.window().hop());
  }

  public static Board ofReplay(Config config) {
    return new Board(config, REPORT, config.window().length(), config.window().hop());
  }

  /** Each fit comes with the sensors at which each local term differs from its baseline. */
  public static Board ofFit(
      Config config, List<Fit> fits, List<Map<String, List<String>>> differing) {
    Board board = new Board(config, REPORT, Duration.ZERO, Duration.ZERO);
    for (int at = 0; at < fits.size(); at++) {
      board.fit(fits.get(at));
      board.differing.put(fits.get(at).quantile(), differing.get(at));
    }
    return board;
  }

  @Override
  public synchronized void event(Event event) {
    if (Notices.forgets(event)) {
      networks.remove(event.subject());
      forgotten.add(event.subject());
    } else if (!event.subject().equals(Notices.WHOLE_MONITOR)) {
      forgotten.remove(event.subject());
      networks.computeIfAbsent(event.subject(), NetworkHistory::new).add(event);
    }
    version++;
  }

  @Override
  public synchronized void fit(Fit fit) {
    if (forgotten.contains(fit.network())) {
      return;
    }
    NetworkHistory network = networks.computeIfAbsent(fit.network(), NetworkHistory::new);
    network.add(fit, budget.fits / networks.size(), budget.readings / networks.size());
    version++;
  }

  @Override
  public void rejected(Refusal refusal) {
    rejected(refusal.reason(), refusal.message());
  }

  public synchronized void rejected(Rejection.Reason reason, String message) {
    rejected.merge(
        reason, new Rejected(1, message), (old, one) -> new Rejected(old.count() + 1, message));
    version++;
  }

  /** Says that the topics' history has been read. */
  public synchronized void caughtUp() {
    caughtUp = true;
    version++;
  }

  /** A number that grows with every change. */
  public synchronized long version() {
    return version;
  }

  /** The monitor and its networks. */
  public synchronized ObjectNode overview() {
    ObjectNode json = Json.object().put("monitor", config.name());
    json.put("response", config.model().response());
    json.put("transform", config.model().transform().name().toLowerCase(Locale.ROOT));
    json.put("neighbours", config.model().fieldModel().neighbours().get(0));
    json.put("windowSeconds", window.toMillis() / 1e3).put("hopSeconds", hop.toMillis() / 1e3);
    json.put("caughtUp", caughtUp);
    Display.describe(config, json);
    config
        .dashboard()
        .tiles()
        .ifPresent(
            url -> json.put("tiles", url).put("attribution", config.dashboard().attribution()));
    ArrayNode list = json.putArray("networks");
    Duration warmUp = window.plus(hop.multipliedBy(WarmUp.FULL_STEPS - 1));
    networks.values().forEach(network -> list.add(network.summary(warmUp)));
    ArrayNode refusals = json.putArray("rejected");
    rejected.forEach(
        (reason, some) ->
            refusals
                .addObject()
                .put("reason", reason.label())
                .put("count", some.count())
                .put("latest", some.latest()));
    return json;
  }

  /** A network's incidents, events, sensors, coefficients and analyses. */
  public synchronized Optional<ObjectNode> network(String name) {
    return Optional.ofNullable(networks.get(name)).map(network -> network.detail(names));
  }

  /** As GeoJSON, the last map that is kept at or before a time. */
  public Optional<ObjectNode> field(String network, double quantile, Instant time) {
    Optional<Entry<FitMap>> found;
    synchronized (this) {
      found =
          Optional.ofNullable(networks.get(network))
              .map(history -> history.tracks.get(quantile))
              .flatMap(track -> track.frames.at(time));
    }
    return found.map(entry -> entry.value().geoJson(entry.time()));
  }

  /** A network's readings at a time, with their departures averaged since {@code from}. */
  public Optional<ObjectNode> readings(String network, Instant from, Instant time) {
    return ReadingQueries.at(steps(network), from, time);
  }

  /** The series of some sensors, or of all if none is named. */
  public Optional<ObjectNode> series(String network, Set<String> sensors) {
    return series(network, Optional.of(sensors.isEmpty() ? sensor -> true : sensors::contains));
  }

  /** The series of the sensors that one of an incident's findings names. */
  public Optional<ObjectNode> seriesOfEvent(String network, String event) {
    Optional<Predicate<String>> members;
    synchronized (this) {
      members =
          Optional.ofNullable(networks.get(network)).flatMap(one -> one.incidents.sensorsOf(event));
    }
    return series(network, members);
  }

  /** Where a network's sensors are. */
  public synchronized List<Location> locations(String network) {
    return Optional.ofNullable(networks.get(network)).map(Board::locations).orElse(List.of());
  }

  private static List<Location> locations(NetworkHistory network) {
    return network.sites().stream().map(Site::location).toList();
  }

  private Optional<ObjectNode> series(String network, Optional<Predicate<String>> chosen) {
    List<Entry<StepReadings>> steps = steps(network);
    return chosen
        .filter(unused -> !steps.isEmpty())
        .map(sensors -> ReadingQueries.series(steps, sensors));
  }

  private synchronized List<Entry<StepReadings>> steps(String network) {
    return Optional.ofNullable(networks.get(network))
        .map(one -> one.readings.steps())
        .orElse(List.of());
  }

  /** Everything, for a report. */
  public synchronized ObjectNode whole(Basemap basemap) {
    ObjectNode json = Json.object();
    json.set("overview", overview().put("caughtUp", true).without(List.of("tiles", "attribution")));
    ArrayNode list = json.putArray("networks");
    for (NetworkHistory network : networks.values()) {
      ObjectNode detail = network.detail(names);
      detail.set("readings", network.readings.pack());
      detail.set("basemap", basemap.around(locations(network)));
      ArrayNode fields = detail.putArray("fields");
      network.tracks.forEach(
          (quantile, track) ->
              pack(track, differing.getOrDefault(quantile, Map.of()), fields.addArray()));
      list.add(detail);
    }
    return json;
  }

  /** A frame lists its sensors only if they are not the frame's before. */
  private static void pack(
      FitHistory track, Map<String, List<String>> differing, ArrayNode frames) {
    List<Site> listed = List.of();
    for (Entry<FitMap> entry : track.frames.entries()) {
      ObjectNode frame = entry.value().compact(entry.time());
      if (!entry.value().sites.equals(listed)) {
        listed = entry.value().sites;
        ArrayNode sensors = frame.putArray("sensors");
        listed.forEach(site -> site.addTo(sensors));
      }
      differing.forEach(
          (term, ids) -> ids.forEach(frame.withObjectProperty("differing").putArray(term)::add));
      frames.add(frame);
    }
  }
}
