package io.driftmap.solver.field;

import io.driftmap.solver.graph.Geometry;
import io.driftmap.solver.graph.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Simulated readings: the slope of "wave" varies over the unit square, and that of "flat" not. */
record Sample(List<Row> rows) {
  static final List<String> TERMS = List.of("wave", "flat");

  record Row(String sensor, Place place, long time, double response, double wave, double flat) {
    Row withResponse(double value) {
      return new Row(sensor, place, time, value, wave, flat);
    }

    Row withTerms(double first, double second) {
      return new Row(sensor, place, time, response, first, second);
    }

    Row at(Place other) {
      return new Row(sensor, other, time, response, wave, flat);
    }
  }

  static FieldModel.Builder model() {
    return FieldModel.builder().candidates(TERMS);
  }

  static double slope(Place place) {
    return 2 + 2 * StrictMath.sin(2 * Math.PI * place.x());
  }

  static Sample of(int sites, int steps, long seed) {
    Random random = new Random(seed);
    List<Place> places =
        Stream.generate(() -> new Place(random.nextDouble(), random.nextDouble()))
            .limit(sites)
            .toList();
    List<Row> rows = new ArrayList<>();
    for (int time = 0; time < steps; time++) {
      for (int site = 0; site < sites; site++) {
        Place place = places.get(site);
        double wave = random.nextGaussian();
        double flat = 0.5 * wave + random.nextGaussian();
        double response = 10 + slope(place) * wave - flat + random.nextGaussian();
        rows.add(new Row("s" + site, place, time, response, wave, flat));
      }
    }
    return new Sample(rows);
  }

  Sample map(UnaryOperator<Row> change) {
    return new Sample(rows.stream().map(change).toList());
  }

  Sample where(Predicate<Row> kept) {
    return new Sample(rows.stream().filter(kept).toList());
  }

  Sample shuffled(long seed) {
    List<Row> copy = new ArrayList<>(rows);
    Collections.shuffle(copy, new Random(seed));
    return new Sample(copy);
  }

  Readings readings() {
    Readings.Builder builder = Readings.builder(Geometry.PLANE, TERMS);
    for (Row row : rows) {
      builder.add(row.sensor, row.place, row.time, row.response, new double[] {row.wave, row.flat});
    }
    return builder.build();
  }

  FieldFit fit(FieldModel.Builder model) {
    return model.build().fit(readings()).get(0);
  }

  FieldFit fit() {
    return fit(model());
  }

  /** The root mean square error of the fitted slope of "wave" at the rows' places. */
  double slopeError(FieldFit fit) {
    return Math.sqrt(
        rows.stream()
            .mapToDouble(row -> Math.pow(fit.coefficient("wave", row.place) - slope(row.place), 2))
            .average()
            .orElseThrow());
  }

  double[] predictions(FieldFit fit) {
    return rows.stream()
        .mapToDouble(row -> fit.predict(row.place, new double[] {row.wave, row.flat}))
        .toArray();
  }
}
