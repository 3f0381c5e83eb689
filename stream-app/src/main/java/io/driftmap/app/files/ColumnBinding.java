package io.driftmap.app.files;

import io.driftmap.app.config.Columns;
import io.driftmap.app.config.InputException;
import io.driftmap.app.files.ObservationReader.Purpose;
import io.driftmap.app.files.table.Names;
import io.driftmap.app.files.table.Source;
import io.driftmap.schemas.BadObservationException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where each needed column is, under one header: in the row, the title rows or the station file.
 */
final class ColumnBinding {
  /** The texts of a row that make an observation. A column that is nowhere gives an empty one. */
  record Fields(
      String network,
      String sensor,
      List<String> time,
      String x,
      String y,
      List<String> names,
      List<String> values,
      List<String> units) {}

  /** A column: an index into the row or the station's, or else a constant. */
  private record Place(int inRow, int inStation, String constant) {
    static final Place NOWHERE = new Place(-1, -1, "");

    String cell(List<String> row, List<String> station) {
      if (inRow >= 0) {
        return row.get(inRow);
      }
      return inStation >= 0 && !station.isEmpty() ? station.get(inStation) : constant;
    }
  }

  final List<String> header;

  /** The needed names that were found. */
  final Set<String> found = new HashSet<>();

  private final Source source;
  private final Stations stations;
  private final Set<Integer> taken = new HashSet<>();
  private final Place network;
  private final Place sensor;
  private final List<Place> time;
  private final Place x;
  private final Place y;
  private final Place parameter;
  private final Place value;
  private final List<String> names = new ArrayList<>();
  private final List<Place> values = new ArrayList<>();
  private final List<Place> units = new ArrayList<>();
  private final Place unit;
  private final List<String> modelNames;
  private final Map<String, String> parameters = new HashMap<>();
  private boolean joins;

  ColumnBinding(Source source, List<String> header, RequiredColumns needs, Stations stations) {
    this.source = source;
    this.header = header;
    this.stations = stations;
    Columns columns = needs.config.columns();
    modelNames = List.copyOf(needs.valueColumns().keySet());
    network = place(columns.network());
    sensor = place(columns.sensor());
    time = columns.time().stream().map(this::place).toList();
    x = place(columns.x());
    y = place(columns.y());
    for (String name : modelNames) {
      keep(name, place(name));
    }
    for (String name : needs.qualifiers().keySet()) {
      keep(name, place(name));
    }
    boolean usualLongForm =
        columns.parameter() == null
            && !needs.metBy(found)
            && Names.find("parameter", header).size() == 1
            && Names.find("value", header).size() == 1;
    parameter = place(usualLongForm ? "parameter" : columns.parameter());
    value = place(usualLongForm ? "value" : columns.value());
    unit =
        unitColumn(
            "(value |measurement |parameter )?(units?( of measure(ment)?| name)?|uom|einheit|unit[eé]|unidad)");
    for (int at = 0; needs.purpose == Purpose.PUBLISH && !isLong() && at < header.size(); at++) {
      if (!taken.contains(at) && !header.get(at).isEmpty() && !names.contains(header.get(at))) {
        keep(header.get(at), new Place(at, -1, ""));
      }
    }
  }

  /** Whether each row holds one value, under the name in another cell. */
  boolean isLong() {
    return (parameter.inRow() >= 0 || !parameter.constant().isEmpty()) && value.inRow() >= 0;
  }

  Fields fields(List<String> row) throws BadObservationException {
    String id = Spellings.composed(sensor.cell(row, List.of()));
    List<String> station = joins ? stations.row(id) : List.of();
    List<String> cells = new ArrayList<>(values.size() + 1);
    for (Place place : values) {
      cells.add(place.cell(row, station));
    }
    List<String> stated = new ArrayList<>(units.size() + 1);
    for (Place place : units) {
      stated.add(place.cell(row, station));
    }
    List<String> own = names;
    if (isLong()) {
      own = new ArrayList<>(names);
      own.add(parameters.computeIfAbsent(parameter.cell(row, station), this::modelName));
      cells.add(value.cell(row, station));
      stated.add(unit.cell(row, station));
    }
    List<String> when = new ArrayList<>(time.size());
    for (Place part : time) {
      when.add(part.cell(row, station));
    }
    return new Fields(
        Spellings.composed(network.cell(row, station)),
        id,
        when,
        x.cell(row, station),
        y.cell(row, station),
        own,
        cells,
        stated);
  }

  private String modelName(String given) {
    List<Integer> matches = Names.find(given, modelNames);
    return matches.size() == 1 ? modelNames.get(matches.get(0)) : given;
  }

  private void keep(String name, Place place) {
    if (!place.equals(Place.NOWHERE)) {
      names.add(name);
      values.add(place);
      units.add(unitColumn(Pattern.quote(Names.loose(name)) + "[ .]?(units?|uom)"));
    }
  }

  private Place unitColumn(String pattern) {
    return IntStream.range(0, header.size())
        .filter(at -> !taken.contains(at) && Names.loose(header.get(at)).matches(pattern))
        .mapToObj(at -> new Place(at, -1, ""))
        .findFirst()
        .orElse(Place.NOWHERE);
  }

  private Place place(@Nullable String name) {
    if (name == null) {
      return Place.NOWHERE;
    }
    int inRow = only(name, header);
    int inStation = inRow >= 0 ? -1 : only(name, stations.names());
    List<String> titles = List.copyOf(source.constants().keySet());
    int inTitles = inRow >= 0 || inStation >= 0 ? -1 : only(name, titles);
    if (inRow >= 0 || inStation >= 0 || inTitles >= 0) {
      found.add(name);
    }
    taken.add(inRow);
    joins |= inStation >= 0;
    String constant = inTitles < 0 ? "" : source.constants().getOrDefault(titles.get(inTitles), "");
    return new Place(inRow, inStation, constant);
  }

  private int only(String name, List<String> among) {
    List<Integer> matches = Names.find(name, among);
    if (matches.size() > 1) {
      throw new InputException(
          "%s: the columns %s could each be \"%s\"; name one exactly, or rename one"
              .formatted(source.name(), matches.stream().map(among::get).toList(), name));
    }
    return matches.isEmpty() ? -1 : matches.get(0);
  }
}
