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
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** One monitor's settings. Whatever is wrong with them is an {@link InputException}. */
public final class Config {
  private static final YAMLMapper YAML =
      YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // "no" is nitric oxide and "y" a coordinate, not booleans.
          .enable(YAMLParser.Feature.PARSE_BOOLEAN_LIKE_WORDS_AS_STRINGS)
          .build();

  private final String origin;
  private final Section root;
  private final Tuning tuning;
  private final String name;
  private final Columns columns;
  private final FileFormat file;
  private final Optional<StationFile> stations;
  private final Optional<RecordShape> records;
  private final AvroSettings avro;
  private final MqttSettings mqtt;
  private final Model model;
  private final Labels labels;
  private final @Nullable Windowing window;
  private final CalendarSettings calendar;
  private final Alerts alerts;
  private final Mutes mutes;
  private final Analyses analyses;
  private final Limits limits;
  private final KafkaSettings kafka;
  private final DashboardSettings dashboard;
  private final NotifySettings notifications;

  private Config(String origin, Section root, Tuning tuning) {
    this.origin = origin;
    this.root = root;
    this.tuning = tuning;
    root.allow(
        "name",
        "columns",
        "file",
        "stations",
        "records",
        "avro",
        "mqtt",
        "model",
        "labels",
        "window",
        "calendar",
        "alerts",
        "mute",
        "analyses",
        "limits",
        "kafka",
        "notify",
        "dashboard");
    name = root.text("name").orElse("driftmap");
    root.check("name", name.matches("[A-Za-z0-9][\\w.-]{0,99}"), KafkaSettings.NAME_RULE);
    columns = Columns.read(root.section("columns"));
    model = Model.read(root.section("model"));
    labels = Labels.read(root.section("labels"), model);
    file = FileFormat.read(root.section("file"));
    stations =
        root.has("stations")
            ? Optional.of(StationFile.read(root.section("stations"), columns))
            : Optional.empty();
    avro = new AvroSettings(root.section("avro"));
    mqtt = new MqttSettings(root.section("mqtt"), name);
    records =
        root.has("records")
            ? Optional.of(
                RecordShape.read(
                    root.section("records"), model, stations.isPresent(), mqtt.levels().keySet()))
            : Optional.empty();
    window = root.has("window") ? Windowing.read(root.section("window")) : null;
    calendar = CalendarSettings.read(root.section("calendar"), file.timeZone());
    alerts = Alerts.read(root.section("alerts"), window);
    mutes = Mutes.read(root, calendar.timeZone());
    analyses = Analyses.read(root.section("analyses"), model);
    limits = Limits.read(root.section("limits"));
    kafka = KafkaSettings.read(root.section("kafka"), name);
    dashboard = DashboardSettings.read(root.section("dashboard"));
    notifications = NotifySettings.read(root.section("notify"));
  }

  /** The same settings for a detector with other constants, as a study tries them. */
  public Config withTuning(Tuning other) {
    return new Config(origin, root, other);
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
      return new Config(
          origin,
          Section.root(origin, tree == null ? MissingNode.getInstance() : tree),
          Tuning.DEFAULT);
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
    return name;
  }

  public Columns columns() {
    return columns;
  }

  public FileFormat file() {
    return file;
  }

  public Optional<StationFile> stations() {
    return stations;
  }

  /** The shape of the input records, unless they are observations. */
  public Optional<RecordShape> records() {
    return records;
  }

  public AvroSettings avro() {
    return avro;
  }

  public MqttSettings mqtt() {
    return mqtt;
  }

  public Model model() {
    return model;
  }

  public Labels labels() {
    return labels;
  }

  /** The window, which every command but {@code fit} needs. */
  public Windowing window() {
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

  public CalendarSettings calendar() {
    return calendar;
  }

  public Alerts alerts() {
    return alerts;
  }

  public Mutes mutes() {
    return mutes;
  }

  public Analyses analyses() {
    return analyses;
  }

  public Limits limits() {
    return limits;
  }

  public DashboardSettings dashboard() {
    return dashboard;
  }

  public NotifySettings notifications() {
    return notifications;
  }

  public KafkaSettings kafka() {
    return kafka;
  }
}
