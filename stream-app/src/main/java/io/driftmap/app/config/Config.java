package io.driftmap.app.config;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * One monitor's settings, which are its defaults until {@link #forNetwork} gives one network's.
 * Whatever is wrong with them is an {@link InputException}.
 */
public final class Config {
  private static final YAMLMapper YAML =
      YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // "no" is nitric oxide and "y" a coordinate, not booleans.
          .enable(YAMLParser.Feature.PARSE_BOOLEAN_LIKE_WORDS_AS_STRINGS)
          .build();

  private final String origin;
  private final Shared shared;
  private final Scheme scheme;
  private final Map<String, Scheme> networks;
  private final Tuning tuning;

  /** The place among the scheme's responses of the one that {@link #model} is of. */
  private final int response;

  private Config(
      String origin,
      Shared shared,
      Scheme scheme,
      Map<String, Scheme> networks,
      int response,
      Tuning tuning) {
    this.origin = origin;
    this.shared = shared;
    this.scheme = scheme;
    this.networks = networks;
    this.response = response;
    this.tuning = tuning;
  }

  private static Config read(String origin, Section root) {
    root.allow(
        "name",
        "columns",
        "file",
        "stations",
        "records",
        "avro",
        "mqtt",
        "values",
        "model",
        "responses",
        "labels",
        "window",
        "calendar",
        "alerts",
        "thresholds",
        "networks",
        "mute",
        "analyses",
        "limits",
        "kafka",
        "notify",
        "dashboard");
    FileFormat file = FileFormat.read(root.section("file"));
    Scheme defaults = Scheme.ofDefaults(root, file);
    Map<String, Scheme> networks = new LinkedHashMap<>();
    root.section("networks")
        .keys()
        .forEach(name -> networks.put(name, Scheme.ofNetwork(root, name, file)));
    List<Scheme> all = Stream.concat(Stream.of(defaults), networks.values().stream()).toList();
    return new Config(origin, Shared.read(root, file, all), defaults, networks, 0, Tuning.DEFAULT);
  }

  /** The settings of one network. */
  public Config forNetwork(String network) {
    Scheme own = networks.get(network);
    return own == null ? this : new Config(origin, shared, own, Map.of(), 0, tuning);
  }

  /** The networks that have settings of their own. */
  public Set<String> networks() {
    return networks.keySet();
  }

  /**
   * These settings for each response in turn, which its {@link #model}, {@link #alerts} and {@link
   * #analyses} are of.
   */
  public List<Config> byResponse() {
    return IntStream.range(0, scheme.responses().size())
        .mapToObj(at -> new Config(origin, shared, scheme, Map.of(), at, tuning))
        .toList();
  }

  /** The settings of every response of every network, with the defaults first. */
  public List<Config> everyResponse() {
    return Stream.concat(Stream.of(this), networks().stream().map(this::forNetwork))
        .flatMap(one -> one.byResponse().stream())
        .toList();
  }

  /** The models of the responses. */
  public List<Model> models() {
    return scheme.responses().stream().map(Scheme.Response::model).toList();
  }

  /** The names in {@code model.response}. */
  public List<String> responses() {
    return models().stream().map(Model::response).toList();
  }

  /** The same settings with only one of the responses. */
  public Config only(String name) {
    int at = responses().indexOf(name);
    if (at < 0) {
      throw new InputException(
          "%s has no response %s; its responses are %s".formatted(origin, name, responses()));
    }
    return new Config(
        origin,
        shared,
        new Scheme(
            scheme.window(), scheme.calendar(), List.of(scheme.responses().get(at)), List.of()),
        Map.of(),
        0,
        tuning);
  }

  /** The same settings for a detector with other constants, as a study tries them. */
  public Config withTuning(Tuning other) {
    return new Config(origin, shared, scheme, networks, response, other);
  }

  /** The same settings, with other alerts for one response. */
  public Config withAlerts(String name, Alerts alerts) {
    List<Scheme.Response> changed =
        scheme.responses().stream()
            .map(
                one ->
                    one.model().response().equals(name)
                        ? new Scheme.Response(one.model(), alerts, one.analyses())
                        : one)
            .toList();
    return new Config(
        origin,
        shared,
        new Scheme(scheme.window(), scheme.calendar(), changed, scheme.thresholds()),
        networks,
        response,
        tuning);
  }

  public Tuning tuning() {
    return tuning;
  }

  /** Reads a YAML file. */
  public static Config load(Path file) {
    try {
      return parse(YamlText.of(Files.readAllBytes(file), file.toString()), file.toString());
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such configuration file", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot read the configuration: " + e.getMessage(), e);
    }
  }

  /** Reads YAML text. Messages call it by {@code origin}. */
  public static Config parse(String text, String origin) {
    try (JsonParser parser = YAML.createParser(text)) {
      JsonNode tree = YAML.readTree(parser);
      if (parser.nextToken() != null && !YAML.<JsonNode>readTree(parser).asText("?").isEmpty()) {
        throw new InputException(origin + ": holds two YAML documents; give each monitor a file");
      }
      return read(origin, Section.root(origin, tree == null ? MissingNode.getInstance() : tree));
    } catch (JacksonException e) {
      // The parser's own message quotes the line, which may hold a password.
      String problem =
          e.getCause() instanceof MarkedYAMLException yaml
              ? yaml.getProblem()
              : e.getOriginalMessage();
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : ", near line " + at.getLineNr();
      // Two lags of one length, as keys in braces, both end in the same half.
      String fix = problem.matches("Duplicate field '[^(]*\\)'") ? "; put each lag in quotes" : "";
      throw new InputException(origin + line + ": not valid YAML: " + problem + fix);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Where the settings came from, for messages. */
  public String origin() {
    return origin;
  }

  /** The Kafka application id, and the topics' prefix. */
  public String name() {
    return shared.name();
  }

  public Columns columns() {
    return shared.columns();
  }

  public FileFormat file() {
    return shared.file();
  }

  public Optional<StationFile> stations() {
    return shared.stations();
  }

  /** The shape of the input records, unless they are observations. */
  public Optional<RecordShape> records() {
    return shared.records();
  }

  public AvroSettings avro() {
    return shared.avro();
  }

  public MqttSettings mqtt() {
    return shared.mqtt();
  }

  /** The first response's, unless these settings are {@link #byResponse}. */
  public Model model() {
    return scheme.responses().get(response).model();
  }

  public Labels labels() {
    return shared.labels();
  }

  /** The window, which every command but {@code fit} needs. */
  public Windowing window() {
    Windowing window = scheme.window();
    Model model = model();
    if (window == null) {
      throw new InputException(
          origin
              + ": window.length and window.hop are missing; add, for example,"
              + " window: {length: 72h, hop: 1h}");
    }
    for (String term : model.terms()) {
      Duration least = model.derived(term).map(d -> d.lag().multipliedBy(2)).orElse(Duration.ZERO);
      if (least.compareTo(window.length()) > 0) {
        throw new InputException(
            "%s: %s looks back over more than half of window.length, in which its readings are found; shorten the lag, or lengthen the window to %s or more"
                .formatted(origin, term, Durations.format(least)));
      }
    }
    return window;
  }

  /** Checks that every response of every network can be monitored. */
  public void requireWindows() {
    byResponse().forEach(Config::window);
    for (String network : networks()) {
      Scheme.naming(
          "the network " + network,
          () -> forNetwork(network).byResponse().stream().map(Config::window).toList());
    }
  }

  public CalendarSettings calendar() {
    return scheme.calendar();
  }

  public List<Threshold> thresholds() {
    return scheme.thresholds();
  }

  public Values values() {
    return shared.values();
  }

  public Alerts alerts() {
    return scheme.responses().get(response).alerts();
  }

  public Mutes mutes() {
    return shared.mutes();
  }

  public Analyses analyses() {
    return scheme.responses().get(response).analyses();
  }

  public Limits limits() {
    return shared.limits();
  }

  public DashboardSettings dashboard() {
    return shared.dashboard();
  }

  public NotifySettings notifications() {
    return shared.notifications();
  }

  public KafkaSettings kafka() {
    return shared.kafka();
  }
}
