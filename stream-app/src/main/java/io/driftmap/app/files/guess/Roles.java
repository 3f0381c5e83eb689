package io.driftmap.app.files.guess;

import io.driftmap.app.config.Notation;
import io.driftmap.app.files.cell.Degrees;
import io.driftmap.app.files.cell.DegreesAndMinutes;
import io.driftmap.app.files.cell.Numbers;
import io.driftmap.app.files.cell.ValueColumn;
import io.driftmap.app.files.table.Names;
import io.driftmap.app.files.table.SensorHeading;
import io.driftmap.app.files.table.Source;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What each of a file's columns is for, by its name and its cells. */
final class Roles {
  private static final String STATION =
      "(sensor|site|stations?|stn|sta|device|node|location|monitor)";
  private static final String[] SENSOR = {
    STATION + " ?(id|code|no|number)",
    STATION,
    "id|numer sta",
    "\\w+ " + STATION,
    STATION + " .*name.*"
  };

  private static final String PARAMETER = "param(eter)?( name)?|variable|pollutant|metric|element";

  /** Numbers that describe a reading, and are not measured. */
  private static final String BOOKKEEPING =
      "(.* )?(id|code|no|record|index|flag|status|poc|count|complete|method|offset|q[cnf]|date|time|year|lat(itude)?|lon(g|gitude)?)( .*)?";

  private static final int MIN_LEVELS_FOLLOWED = 20;

  final Map<String, List<String>> columns = new LinkedHashMap<>();

  /** Why the columns that are named as coordinates were not taken. */
  private Optional<String> unusableCoordinates = Optional.empty();

  private final RowSample sample;
  private final RowSample located;
  private final Map<String, SensorHeading> headings;

  /** The coordinates may come from the second sample, which is the station file's or the same. */
  Roles(RowSample sample, RowSample located) {
    this.sample = sample;
    this.located = located;
    this.headings =
        located.equals(sample) || sample.column(SENSOR).isPresent()
            ? Map.of()
            : headings(sample, located);
    if (sample.holdsObservations()) {
      return;
    }
    List<String> time = TimeColumns.of(sample);
    coordinates(located);
    List<String> place = columns.values().stream().flatMap(List::stream).toList();
    Optional<String> sensor = sensor(sample).or(() -> namesEach(place));
    // A logger's file has one station, which only its name tells from another's.
    put(
        "sensor",
        sensor.or(
            () -> Optional.of(Source.FILE_NAME).filter(any -> !time.isEmpty() && single(time))));
    if (!time.isEmpty()) {
      columns.put("time", time);
    }
    if (!headings.isEmpty()) {
      acrossColumns(time);
    }
    put("network", sample.column("network( id| name)?"));
    Optional<String> parameter = sample.column(PARAMETER);
    Optional<String> value = sample.column("value|measurement|reading");
    if (parameter.isPresent() && value.isPresent()) {
      put("parameter", parameter);
      put("value", value);
    }
  }

  static Optional<String> sensor(RowSample sample) {
    return sample.columnOrTitle(SENSOR);
  }

  /**
   * A column with a value of its own at each place; text goes before numbers, such as altitudes.
   */
  private Optional<String> namesEach(List<String> place) {
    long places = sample.distinct(place);
    if (places < 2 || 2 * places > sample.rows.size()) {
      return Optional.empty();
    }
    return sample.names().stream()
        .filter(name -> !place.contains(name))
        .filter(name -> sample.distinct(List.of(name)) == places)
        .filter(
            name ->
                sample.distinct(Stream.concat(place.stream(), Stream.of(name)).toList()) == places)
        .min(
            Comparator.comparing(
                name -> sample.mostly(name, cell -> !Double.isNaN(Numbers.readEither(cell)))));
  }

  /** Whether the coordinates were taken as planar, and all lie within the range of degrees. */
  boolean mayBeDegrees() {
    return columns.containsKey("x") && within("x", 360) && within("y", 90);
  }

  private boolean within(String key, double limit) {
    return located
        .cells(columns.getOrDefault(key, List.of("")).get(0))
        .noneMatch(cell -> Math.abs(Numbers.readEither(cell)) > limit);
  }

  /** Why it is not {@link #located}, and what to do. */
  String whyNotLocated() {
    return unusableCoordinates.orElse(
        "no column looks like a coordinate; name them under columns, or give --stations FILE");
  }

  boolean located() {
    return sample.holdsObservations() || columns.containsKey("lon") || columns.containsKey("x");
  }

  /** The measured quantities: in the file's order, the fairly complete and varied ones first. */
  List<String> quantities() {
    Map<String, ValueColumn> profiles = new LinkedHashMap<>();
    List<String> parameter = columns.get("parameter");
    if (!headings.isEmpty()) {
      Stream<String> named =
          parameter != null
              ? sample.cells(parameter.get(0))
              : headings.values().stream()
                  .map(one -> one.quantity().isEmpty() ? "value" : one.quantity());
      return named.distinct().toList();
    }
    if (parameter == null) {
      sample.names().stream()
          .filter(name -> columns.values().stream().noneMatch(taken -> taken.contains(name)))
          .filter(
              name ->
                  !Names.loose(name).matches(BOOKKEEPING)
                      && !TimeColumns.holdsDates(sample, name)
                      && !fixed(name))
          .forEach(name -> profiles.put(name, sample.profile(sample.cells(name))));
    } else {
      String value = columns.getOrDefault("value", parameter).get(0);
      for (Map<String, String> row : sample.rows) {
        profiles
            .computeIfAbsent(row.getOrDefault(parameter.get(0), ""), unused -> new ValueColumn())
            .add(row.getOrDefault(value, ""));
      }
    }
    profiles
        .entrySet()
        .removeIf(
            one ->
                one.getValue().isText()
                    ? !isCompass(cellsOf(one.getKey()))
                    : one.getValue().variety() < 2);
    long fullest = profiles.values().stream().mapToLong(ValueColumn::numbers).max().orElse(0);
    Map<Boolean, List<String>> byWorth =
        profiles.entrySet().stream()
            .collect(
                Collectors.partitioningBy(
                    one ->
                        one.getValue().isText()
                            || (2 * (one.getValue().numbers() + one.getValue().censored()) > fullest
                                && one.getValue().variety() > 5),
                    Collectors.mapping(Map.Entry::getKey, Collectors.toList())));
    return Stream.of(true, false)
        .flatMap(worth -> byWorth.getOrDefault(worth, List.of()).stream())
        .toList();
  }

  /** Whether a quantity is a compass direction, in degrees or in points. */
  boolean isDirection(String quantity) {
    return isCompass(cellsOf(quantity))
        || Degrees.isDirection(
            quantity, cellsOf(quantity).mapToDouble(Numbers::readEither).toArray());
  }

  /**
   * Whether one column never falls, or never rises, as another rises through many values. So does a
   * column that is computed from the other, and no measurement.
   */
  boolean follows(String quantity, String other) {
    TreeMap<Double, DoubleSummaryStatistics> byOther = new TreeMap<>();
    for (Map<String, String> row : sample.rows) {
      double key = Numbers.readEither(row.getOrDefault(other, ""));
      double value = Numbers.readEither(row.getOrDefault(quantity, ""));
      if (!Double.isNaN(key) && !Double.isNaN(value)) {
        byOther.computeIfAbsent(key, unused -> new DoubleSummaryStatistics()).accept(value);
      }
    }
    return byOther.size() >= MIN_LEVELS_FOLLOWED
        && byOther.values().stream().map(DoubleSummaryStatistics::getMax).distinct().count() > 2
        && (neverFalls(byOther.values()) || neverFalls(byOther.descendingMap().values()));
  }

  private static boolean neverFalls(Collection<DoubleSummaryStatistics> steps) {
    double highest = Double.NEGATIVE_INFINITY;
    for (DoubleSummaryStatistics step : steps) {
      if (step.getMin() < highest) {
        return false;
      }
      highest = step.getMax();
    }
    return true;
  }

  /** The sample's rows that may have a quantity. */
  List<Map<String, String>> rowsOf(String quantity) {
    List<String> parameter = columns.get("parameter");
    return parameter == null
        ? sample.rows
        : sample.rows.stream().filter(row -> quantity.equals(row.get(parameter.get(0)))).toList();
  }

  /** Its cells in those. */
  Stream<String> cellsOf(String quantity) {
    String column = columns.getOrDefault("value", List.of(quantity)).get(0);
    return rowsOf(quantity).stream().map(row -> row.get(column)).filter(Objects::nonNull);
  }

  /** A few letters may mean anything, and a calm has no point. */
  private static boolean isCompass(Stream<String> cells) {
    List<String> given = cells.filter(cell -> !Numbers.isMissing(cell)).toList();
    List<String> points =
        given.stream().filter(cell -> !Double.isNaN(Notation.bearing(cell))).toList();
    return points.size() > 0.7 * given.size() && points.stream().distinct().count() > 4;
  }

  private void coordinates(RowSample located) {
    Optional<String> lon =
        located.columnOrTitle("(.* )?(lon|long|lng|longitude|geo\\.?laenge)( .*)?");
    Optional<String> lat = located.columnOrTitle("(.* )?(lat|latitude|geo\\.?breite)( .*)?");
    boolean degrees = lon.isPresent() && lat.isPresent();
    if (degrees) {
      unusableCoordinates = minutes(located, lon.get(), lat.get());
      if (unusableCoordinates.isPresent()) {
        return;
      }
    }
    Optional<String> x = degrees ? lon : located.column("x|easting|x .*|.* x");
    Optional<String> y = degrees ? lat : located.column("y|northing|y .*|.* y");
    if (x.isPresent() && y.isPresent()) {
      put(degrees ? "lon" : "x", x);
      put(degrees ? "lat" : "y", y);
    }
  }

  /** The problem, if most of the places are in degrees and minutes. */
  private static Optional<String> minutes(RowSample located, String lon, String lat) {
    List<String> problems =
        located.rows.stream()
            .flatMap(
                row ->
                    DegreesAndMinutes.problem(
                        Numbers.readEither(row.getOrDefault(lon, "")),
                        Numbers.readEither(row.getOrDefault(lat, "")))
                        .stream())
            .toList();
    return problems.stream()
        .findFirst()
        .filter(any -> problems.size() > 0.8 * (double) located.cells(lat).count());
  }

  /** The columns that are named after sensors of the station file, if the sensors are columns. */
  private static Map<String, SensorHeading> headings(RowSample sample, RowSample stations) {
    Set<String> ids =
        stations
            .cells(sensor(stations).orElse(stations.names().get(0)))
            .map(Names::id)
            .collect(Collectors.toSet());
    Map<String, SensorHeading> headings = new LinkedHashMap<>();
    for (String name : sample.names()) {
      SensorHeading.of(name, id -> ids.contains(Names.id(id)))
          .ifPresent(heading -> headings.put(name, heading));
    }
    return headings.values().stream().map(SensorHeading::sensor).distinct().count() > 1
        ? headings
        : Map.of();
  }

  /** Files that cover the same times with the same sensors' columns hold a quantity each. */
  private void acrossColumns(List<String> time) {
    put("sensor", Optional.of(Source.COLUMN_NAME));
    Optional<String> parameter =
        sample
            .column(PARAMETER)
            .or(
                () ->
                    Optional.of(Source.FILE_NAME)
                        .filter(
                            any ->
                                sample.distinct(withFile(time))
                                    > 1.5 * (double) sample.distinct(time)));
    if (parameter.isPresent()
        && headings.values().stream().allMatch(one -> one.quantity().isEmpty())) {
      put("parameter", parameter);
      put("value", Optional.of(Source.CELL));
    }
  }

  private static List<String> withFile(List<String> names) {
    return Stream.concat(names.stream(), Stream.of(Source.FILE_NAME)).toList();
  }

  /** Whether each of several sensors keeps one value, as it does its altitude. */
  private boolean fixed(String name) {
    String sensor = columns.getOrDefault("sensor", List.of("")).get(0);
    long sensors = sample.cells(sensor).distinct().count();
    long pairs =
        sample.rows.stream()
            .map(row -> Arrays.asList(row.get(sensor), row.get(name)))
            .distinct()
            .count();
    return pairs == sensors && 2 * sensors < sample.rows.size();
  }

  /** Whether no two rows of a file have one time, or in long form one time and parameter. */
  private boolean single(List<String> time) {
    List<String> key =
        Stream.concat(withFile(time).stream(), sample.column(PARAMETER).stream()).toList();
    return sample.distinct(key) > 0.98 * sample.rows.size();
  }

  private void put(String key, Optional<String> column) {
    column.ifPresent(name -> columns.put(key, List.of(name)));
  }
}
