package io.driftmap.app.fit;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.InputException;
import io.driftmap.app.config.Model;
import io.driftmap.app.files.ObservationReader;
import io.driftmap.schemas.Observation;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows that have all of a model's values, as the solver's readings. */
public final class Dataset {
  private record Identity(String network, String sensor, Instant time) {}

  private final Model model;
  private final List<Observation> rows;
  private final Encoding encoding;
  private final boolean mixed;
  private final Readings readings;

  Dataset(Model model, List<Observation> all, Consumer<String> warn) {
    this.model = model;
    List<Observation> complete = all.stream().filter(this::isComplete).toList();
    encoding = new Encoding(model.terms(), complete);
    rows = complete.stream().filter(row -> encoding.values(row).isPresent()).toList();
    if (rows.isEmpty()) {
      throw new InputException(
          "no row has %s and all of %s; drop the terms that are missing"
              .formatted(model.response(), model.terms()));
    }
    if (rows.size() < all.size()) {
      warn.accept(
          "readings left out for lacking a value of the model: " + (all.size() - rows.size()));
    }
    List<String> networks = networks(rows);
    mixed = networks.size() > 1;
    if (mixed) {
      warn.accept(
          "warning: %s networks are fitted as one, with sensors named NETWORK/SENSOR; --network picks one"
              .formatted(networks.size()));
    }
    readings = toReadings(List.of());
  }

  /**
   * Reads files. Where rows have times, a later row for a sensor and time replaces an earlier one.
   *
   * @param network the one network to take, or null for all the rows
   */
  public static Dataset read(
      List<Path> files, Config config, @Nullable String network, Consumer<String> warn) {
    List<Observation> all = observations(files, config, ObservationReader.Purpose.FIT, warn);
    List<Observation> chosen =
        all.stream().filter(row -> network == null || row.network().equals(network)).toList();
    if (chosen.isEmpty()) {
      throw new InputException(
          "no row is of the network %s; the networks are %s".formatted(network, networks(all)));
    }
    boolean timed =
        !config.columns().time().isEmpty()
            || chosen.stream().anyMatch(row -> !row.time().equals(Instant.EPOCH));
    return new Dataset(config.model(), timed ? latest(chosen, warn) : chosen, warn);
  }

  static List<Observation> observations(
      List<Path> files, Config config, ObservationReader.Purpose purpose, Consumer<String> warn) {
    List<Observation> all = new ArrayList<>();
    ObservationReader.open(files, config, purpose).read(all::add).lines().forEach(warn);
    return all;
  }

  public Model model() {
    return model;
  }

  /** The rows that are fitted, with all their values, in the files' order. */
  public List<Observation> rows() {
    return rows;
  }

  public Readings readings() {
    return readings;
  }

  /** A row's values for the readings' terms, unless one is missing or is a new level. */
  Optional<double[]> values(Observation row) {
    return encoding.values(row);
  }

  Place place(Observation row) {
    if (row.location().geographic() != rows.get(0).location().geographic()) {
      throw new InputException(
          "sensor %s and sensor %s mix lon and lat with x and y; use one kind of coordinates"
              .formatted(rows.get(0).sensor(), row.sensor()));
    }
    return new Place(row.location().x(), row.location().y());
  }

  /** The readings that have these further numbers, with them as their last terms. */
  Readings readingsWith(List<String> further) {
    return further.isEmpty() ? readings : toReadings(further);
  }

  private Readings toReadings(List<String> further) {
    Geometry geometry = rows.get(0).location().geographic() ? Geometry.SPHERE : Geometry.PLANE;
    Readings.Builder builder =
        Readings.builder(
            geometry, Stream.concat(encoding.terms().stream(), further.stream()).toList());
    for (Observation row : rows) {
      if (!row.numbers().keySet().containsAll(further)) {
        continue;
      }
      builder.add(
          mixed ? row.network() + "/" + row.sensor() : row.sensor(),
          place(row),
          row.time().toEpochMilli(),
          Objects.requireNonNull(row.numbers().get(model.response())),
          DoubleStream.concat(
                  DoubleStream.of(values(row).orElseThrow()),
                  further.stream()
                      .mapToDouble(column -> Objects.requireNonNull(row.numbers().get(column))))
              .toArray());
    }
    return builder.build();
  }

  private boolean isComplete(Observation row) {
    return row.numbers().containsKey(model.response())
        && model.terms().stream()
            .allMatch(term -> row.numbers().containsKey(term) || row.labels().containsKey(term));
  }

  private static List<Observation> latest(List<Observation> rows, Consumer<String> warn) {
    Map<Identity, Observation> latest = new LinkedHashMap<>();
    rows.forEach(row -> latest.put(new Identity(row.network(), row.sensor(), row.time()), row));
    if (latest.size() < rows.size()) {
      warn.accept(
          "rows replaced by a later one of the same sensor and time: "
              + (rows.size() - latest.size()));
    }
    return List.copyOf(latest.values());
  }

  private static List<String> networks(List<Observation> rows) {
    return rows.stream().map(Observation::network).distinct().sorted().toList();
  }
}
