package io.driftmap.app.monitor.reading;

import io.driftmap.app.config.DerivedTerm;
import io.driftmap.app.config.Model;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationFields;
import io.driftmap.schemas.Rejection;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which values a reading keeps. Terms are in the order of their names, so stored readings outlive a
 * term's move between candidates and global terms. A derived term keeps its argument, labelled
 * {@link Window#ARGUMENT}, unless the observation has a value of the term's own name.
 */
public final class ReadingLayout {
  private static final double[] INCOMPLETE = {};

  private final String response;
  private final List<String> terms;
  private final int[] placeOfModelTerm;

  /** The column from which each term can be derived, if any. */
  private final @Nullable String[] arguments;

  /** Numbers that only an analysis reads. They follow the terms, and a reading may lack them. */
  private final List<String> further;

  public ReadingLayout(Model model) {
    this(model, List.of());
  }

  public ReadingLayout(Model model, List<String> further) {
    this.further = further;
    response = model.response();
    terms = model.terms().stream().sorted().toList();
    placeOfModelTerm = model.terms().stream().mapToInt(terms::indexOf).toArray();
    arguments = new String[terms.size()];
    for (int term = 0; term < arguments.length; term++) {
      arguments[term] = model.derived(terms.get(term)).map(DerivedTerm::column).orElse(null);
    }
  }

  /** The values as a formula. Readings of one layout mean nothing in another. */
  public String formula() {
    return response
        + " ~ "
        + (terms.isEmpty() ? "1" : String.join(" + ", terms))
        + (further.isEmpty() ? "" : " | " + String.join(", ", further));
  }

  /** The observation as a reading that came from this partition and offset. */
  public Reading read(Observation observation, int partition, long offset)
      throws BadObservationException {
    String text = observation.labels().get(response);
    if (text != null) {
      throw new BadObservationException(
          Rejection.Reason.INVALID,
          "the response "
              + response
              + " is the text "
              + ObservationFields.quote(text)
              + "; send a number");
    }
    double[] values = new double[Reading.FIRST_TERM + terms.size() + further.size()];
    @Nullable String[] labels = null;
    values[0] = observation.location().x();
    values[1] = observation.location().y();
    values[2] = observation.numbers().getOrDefault(response, Double.NaN);
    boolean complete = Double.isFinite(values[2]);
    for (int term = 0; term < terms.size(); term++) {
      String label = observation.labels().get(terms.get(term));
      String argument = arguments[term];
      if (label == null
          && argument != null
          && !observation.numbers().containsKey(terms.get(term))) {
        values[Reading.FIRST_TERM + term] = argument(observation, terms.get(term), argument);
        complete &= Double.isFinite(values[Reading.FIRST_TERM + term]);
        labels = labels == null ? new String[terms.size()] : labels;
        labels[term] = Window.ARGUMENT;
      } else if (label == null) {
        double value = observation.numbers().getOrDefault(terms.get(term), Double.NaN);
        values[Reading.FIRST_TERM + term] = value;
        complete &= Double.isFinite(value);
      } else {
        labels = labels == null ? new String[terms.size()] : labels;
        labels[term] = ObservationFields.name("value of " + terms.get(term), label);
      }
    }
    for (int column = 0; column < further.size(); column++) {
      values[placeOfFurther(column)] =
          observation.numbers().getOrDefault(further.get(column), Double.NaN);
    }
    return new Reading(
        observation.sensor(),
        observation.time().toEpochMilli(),
        partition,
        offset,
        observation.location().geographic(),
        complete ? values : INCOMPLETE,
        complete ? labels : null);
  }

  /** Whether the reading has as many values as those that {@link #read} gives. */
  public boolean fits(Reading reading) {
    return !reading.complete()
        || (reading.values.length == placeOfFurther(further.size())
            && (reading.labels == null || reading.labels.length == terms.size()));
  }

  /** A complete reading as an observation again. */
  public Observation observation(String network, Reading reading) {
    Map<String, Double> numbers = new HashMap<>(Map.of(response, reading.values[2]));
    Map<String, String> labels = new HashMap<>();
    for (int term = 0; term < terms.size(); term++) {
      String label = reading.label(term);
      if (label == null) {
        numbers.put(terms.get(term), reading.values[Reading.FIRST_TERM + term]);
      } else if (isArgument(reading, term)) {
        numbers.put(arguments[term], reading.values[Reading.FIRST_TERM + term]);
      } else {
        labels.put(terms.get(term), label);
      }
    }
    for (int column = 0; column < further.size(); column++) {
      if (Double.isFinite(reading.values[placeOfFurther(column)])) {
        numbers.put(further.get(column), reading.values[placeOfFurther(column)]);
      }
    }
    return new Observation(
        network,
        reading.sensor(),
        Instant.ofEpochMilli(reading.timeMs()),
        reading.location(),
        numbers,
        labels);
  }

  /** How a reading's {@link Reading#kind} departs from that of a usual one. */
  public String oddity(Reading odd, Reading usual) {
    for (int term = 0; term < terms.size(); term++) {
      String label = odd.label(term);
      if (isArgument(odd, term) != isArgument(usual, term)) {
        return "most of the network's readings have %s value named %s"
            .formatted(isArgument(odd, term) ? "a" : "no", terms.get(term));
      }
      if ((label == null) != (usual.label(term) == null)) {
        return terms.get(term)
            + (label == null
                ? " is a number, but text"
                : " is the text " + ObservationFields.quote(label) + ", but a number")
            + " in most of the network's readings";
      }
    }
    return "most of the network's readings have " + (usual.geographic ? "lon and lat" : "x and y");
  }

  /** The window of these rows, which are complete, of one kind and in order. */
  public Window window(long startMs, long endMs, List<Reading> rows) {
    boolean geographic = rows.isEmpty() || rows.get(0).geographic;
    int width = terms.size() + further.size();
    Window.Builder window = Window.builder(startMs, endMs, geographic, width).expect(rows.size());
    double[] numbers = new double[width];
    @Nullable String[] labels = new String[width];
    for (Reading row : rows) {
      for (int term = 0; term < terms.size(); term++) {
        numbers[term] = row.values[Reading.FIRST_TERM + placeOfModelTerm[term]];
        labels[term] = row.label(placeOfModelTerm[term]);
      }
      System.arraycopy(row.values, placeOfFurther(0), numbers, terms.size(), further.size());
      window.add(
          row.sensor(),
          row.timeMs(),
          row.values[0],
          row.values[1],
          row.values[2],
          numbers,
          row.labels == null ? null : labels);
    }
    return window.build();
  }

  private boolean isArgument(Reading reading, int term) {
    return arguments[term] != null && Window.ARGUMENT.equals(reading.label(term));
  }

  private static double argument(Observation observation, String term, String column)
      throws BadObservationException {
    String text = observation.labels().get(column);
    if (text != null) {
      throw new BadObservationException(
          Rejection.Reason.INVALID,
          "%s needs a number, but %s is the text %s; send a number, or name %s itself as the term"
              .formatted(term, column, ObservationFields.quote(text), column));
    }
    return observation.numbers().getOrDefault(column, Double.NaN);
  }

  private int placeOfFurther(int column) {
    return Reading.FIRST_TERM + terms.size() + column;
  }
}
