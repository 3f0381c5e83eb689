package io.driftmap.app.monitor.intake.reading;

import io.driftmap.app.config.Config;
import io.driftmap.app.config.Model;
import io.driftmap.app.monitor.intake.window.Window;
import io.driftmap.schemas.BadObservationException;
import io.driftmap.schemas.Observation;
import io.driftmap.schemas.ObservationFields;
import io.driftmap.schemas.Rejection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which values a network's readings keep. The first response's terms are in the order of their
 * names, so stored readings outlive a term's move between candidates and global terms. A derived
 * term keeps its argument, labelled {@link Window#ARGUMENT}, unless the observation has a value of
 * the term's own name.
 *
 * <p>The monitor's topics are bound to one layout. Readings of any other carry their columns'
 * names, so a response or a network's term can come and go while they are stored.
 */
public final class ReadingLayout {
  private static final double[] NO_VALUES = {};

  /** Where a reading's columns start, after x and y. */
  private static final int FIRST = Reading.FIRST_TERM - 1;

  private final List<Model> models;
  private final List<String> further;
  private final List<String> columns;
  private final List<String> bound;

  /** What its readings carry. */
  private final List<String> names;

  /** The stored place of each of a window's columns. */
  private final int[] places;

  /** By response: the places of itself and of its terms. */
  private final int[][] needs;

  private final boolean[] isResponse;
  private final boolean[] isTerm;

  /** The column from which each term can be derived, if any. */
  private final @Nullable String[] arguments;

  public ReadingLayout(Model model) {
    this(model, List.of());
  }

  /** With numbers that only an analysis reads, and that a reading may lack. */
  public ReadingLayout(Model model, List<String> further) {
    this(List.of(model), further, columns(model, further).toList(), null);
  }

  /** A network's, in a monitor whose topics are bound to another. */
  public ReadingLayout(Config network, ReadingLayout bound) {
    this(network.models(), network.analyses().columns(), windowColumns(network), bound.columns);
  }

  private ReadingLayout(
      List<Model> models,
      List<String> further,
      List<String> inWindow,
      @Nullable List<String> bound) {
    this.models = models;
    this.further = further;
    List<String> sorted = new ArrayList<>(inWindow);
    Collections.sort(sorted.subList(1, 1 + models.get(0).terms().size()));
    columns = List.copyOf(sorted);
    this.bound = bound == null ? columns : bound;
    names = columns.equals(this.bound) ? List.of() : columns;
    places = inWindow.stream().mapToInt(columns::indexOf).toArray();
    needs =
        models.stream()
            .map(model -> columns(model, List.of()).mapToInt(columns::indexOf).toArray())
            .toArray(int[][]::new);
    isResponse = new boolean[columns.size()];
    isTerm = new boolean[columns.size()];
    arguments = new String[columns.size()];
    for (Model model : models) {
      isResponse[columns.indexOf(model.response())] = true;
      for (String term : model.terms()) {
        isTerm[columns.indexOf(term)] = true;
        model
            .derived(term)
            .ifPresent(derived -> arguments[columns.indexOf(term)] = derived.column());
      }
    }
  }

  /** The columns of a network's window: those of each response in turn, and each once. */
  public static List<String> windowColumns(Config network) {
    return network.byResponse().stream()
        .flatMap(one -> columns(one.model(), one.analyses().columns()))
        .distinct()
        .toList();
  }

  /**
   * The places of one response, its terms and its further columns among its network's {@link
   * #windowColumns}.
   */
  public static int[] placesInWindow(Config response) {
    return columns(response.model(), response.analyses().columns())
        .mapToInt(windowColumns(response)::indexOf)
        .toArray();
  }

  /** The first response's values as a formula. */
  public String formula() {
    List<String> terms = columns.subList(1, needs[0].length);
    return columns.get(0)
        + " ~ "
        + (terms.isEmpty() ? "1" : String.join(" + ", terms))
        + (further.isEmpty() ? "" : " | " + String.join(", ", further));
  }

  /** The observation as a reading that came from this partition and offset. */
  public Reading read(Observation observation, int partition, long offset)
      throws BadObservationException {
    double[] values = new double[FIRST + columns.size()];
    @Nullable String[] labels = null;
    values[0] = observation.location().x();
    values[1] = observation.location().y();
    boolean responds = false;
    for (int at = 0; at < columns.size(); at++) {
      String column = columns.get(at);
      String label = label(observation, at);
      String source =
          Window.ARGUMENT.equals(label) && arguments[at] != null ? arguments[at] : column;
      double value = observation.numbers().getOrDefault(source, Double.NaN);
      values[FIRST + at] =
          label != null && source.equals(column)
              ? 0
              : (Double.isFinite(value) ? value : Double.NaN);
      responds |= isResponse[at] && Double.isFinite(value);
      if (label != null) {
        labels = labels == null ? new String[labelled()] : labels;
        labels[at - 1] = label;
      }
    }
    return new Reading(
        observation.sensor(),
        observation.time().toEpochMilli(),
        partition,
        offset,
        observation.location().geographic(),
        responds ? values : NO_VALUES,
        responds ? labels : null,
        names,
        responds && !isComplete(values));
  }

  /** Whether the reading has as many values as its columns, or those of the bound layout. */
  public boolean fits(Reading reading) {
    return !reading.hasValues() || reading.values.length == FIRST + columnsOf(reading).size();
  }

  /** The reading with this layout's columns, which it may have been stored without. */
  public Reading adopt(Reading reading) {
    if (reading.columns.equals(names)) {
      return reading;
    }
    double[] values = Arrays.copyOf(reading.values, FIRST + columns.size());
    @Nullable String[] labels = reading.labels == null ? null : new String[columns.size() - 1];
    for (int at = 0; at < columns.size(); at++) {
      int from = columnsOf(reading).indexOf(columns.get(at));
      String label = from > 0 ? reading.label(from - 1) : null;
      values[FIRST + at] =
          from < 0 || (label != null && isResponse[at]) ? Double.NaN : reading.values[FIRST + from];
      if (labels != null && !isResponse[at]) {
        labels[at - 1] = label;
      }
    }
    return reading.with(values, labels, names);
  }

  /** A reading that has values, as an observation again. */
  public Observation observation(String network, Reading stored) {
    Reading reading = adopt(stored);
    Map<String, Double> numbers = new HashMap<>();
    Map<String, String> labels = new HashMap<>();
    for (int at = 0; at < columns.size(); at++) {
      String label = at == 0 ? null : reading.label(at - 1);
      if (Window.ARGUMENT.equals(label) && arguments[at] != null) {
        numbers.put(arguments[at], reading.values[FIRST + at]);
      } else if (label != null) {
        labels.put(columns.get(at), label);
      } else if (reading.has(at)) {
        numbers.put(columns.get(at), reading.values[FIRST + at]);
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

  /** An empty tally of the kinds of value in its columns. */
  public Kinds kinds() {
    return new Kinds(columns);
  }

  /** For each of a window's terms, its place among a reading's. */
  int[] termPlaces() {
    return Arrays.stream(places).skip(1).map(place -> place - 1).toArray();
  }

  private static Stream<String> columns(Model model, List<String> further) {
    return Stream.of(List.of(model.response()), model.terms(), further).flatMap(List::stream);
  }

  private List<String> columnsOf(Reading reading) {
    return reading.columns.isEmpty() ? bound : reading.columns;
  }

  /** How many columns after the first may have a label. */
  private int labelled() {
    return models.size() == 1 ? needs[0].length - 1 : columns.size() - 1;
  }

  private boolean isComplete(double[] values) {
    for (int[] needed : needs) {
      int had = 0;
      while (had < needed.length && !Double.isNaN(values[FIRST + needed[had]])) {
        had++;
      }
      if (had == needed.length) {
        return true;
      }
    }
    return false;
  }

  /**
   * A term's text; {@link Window#ARGUMENT} if it is to be derived; or null for a number or nothing.
   */
  private @Nullable String label(Observation observation, int at) throws BadObservationException {
    String column = columns.get(at);
    String text = observation.labels().get(column);
    if (text != null && isResponse[at]) {
      throw new BadObservationException(
          Rejection.Reason.INVALID,
          "the response "
              + column
              + " is the text "
              + ObservationFields.quote(text)
              + "; send a number");
    } else if (text != null) {
      return isTerm[at] ? ObservationFields.name("value of " + column, text) : null;
    }
    String argument = arguments[at];
    if (argument == null || isResponse[at] || observation.numbers().containsKey(column)) {
      return null;
    }
    String word = observation.labels().get(argument);
    if (word != null) {
      throw new BadObservationException(
          Rejection.Reason.INVALID,
          "%s needs a number, but %s is the text %s; send a number, or name %s itself as the term"
              .formatted(column, argument, ObservationFields.quote(word), argument));
    }
    return Double.isFinite(observation.numbers().getOrDefault(argument, Double.NaN))
        ? Window.ARGUMENT
        : null;
  }
}
