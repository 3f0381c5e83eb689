package io.driftmap.app.config;

import io.driftmap.schemas.Observation;
import io.driftmap.solver.field.FieldModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The regression of one response. */
public final class Model {
  /** The most terms that a model may name. */
  public static final int MAX_TERMS = 100;

  private static final int MAX_RESPONSES = 32;

  private enum Intercept {
    CANDIDATE,
    GLOBAL
  }

  private final String response;
  private final Transform transform;
  private final List<String> candidates;
  private final List<String> global;
  private final List<String> terms;
  private final Map<String, DerivedTerm> derived = new HashMap<>();
  private final boolean hasLag;
  private final FieldModel fieldModel;
  private final Map<String, String> settings = new TreeMap<>();

  private Model(Section model, String response) {
    this.response = response;
    transform = model.choice("transform", Transform.class).orElse(Transform.NONE);
    candidates =
        DerivedTerm.termsIn(model, "candidates")
            .orElseThrow(() -> model.missing("candidates", "[COLUMN, ...]"));
    global = DerivedTerm.termsIn(model, "global").orElse(List.of());
    List<String> all = new ArrayList<>(candidates);
    all.addAll(global);
    terms = List.copyOf(all);
    checkTerms(model);
    for (String term : terms) {
      // Only the response's past may explain it.
      DerivedTerm.parse(term)
          .filter(d -> d.function() == DerivedTerm.Function.LAG || !d.column().equals(response))
          .ifPresent(d -> derived.put(term, d));
    }
    hasLag = derived.values().stream().anyMatch(d -> d.function() == DerivedTerm.Function.LAG);
    settings.put("model.response", response);
    if (transform != Transform.NONE) {
      settings.put("model.transform", transform.toString());
    }
    settings.put("model.candidates", candidates.toString());
    settings.put("model.global", global.toString());
    fieldModel = readFieldModel(model);
  }

  /** The model of one of the section's responses. */
  static Model read(Section model, String response) {
    checkKeys(model);
    return new Model(model, response);
  }

  /** The names in {@code model.response}. */
  static List<String> responses(Section model) {
    checkKeys(model);
    List<String> names =
        model
            .texts("response")
            .filter(given -> !given.isEmpty())
            .orElseThrow(() -> model.missing("response", "COLUMN"));
    model.check(
        "response", Set.copyOf(names).size() == names.size(), "repeats a name; name each once");
    model.check(
        "response",
        names.size() <= MAX_RESPONSES,
        "has " + names.size() + " names; the limit is " + MAX_RESPONSES);
    return names;
  }

  private static void checkKeys(Section model) {
    model.allow(
        "response",
        "transform",
        "candidates",
        "global",
        "intercept",
        "quantiles",
        "neighbours",
        "roughness",
        "bandwidth",
        "lambda1",
        "lambda2",
        "weights",
        "standardize",
        "algorithm",
        "tuning",
        "errors",
        "tolerance");
  }

  public String response() {
    return response;
  }

  public Transform transform() {
    return transform;
  }

  /** The terms whose coefficient may vary over space, without the intercept. */
  public List<String> candidates() {
    return candidates;
  }

  /** The terms with one coefficient, without the intercept. */
  public List<String> global() {
    return global;
  }

  /** The candidates, then the global terms. */
  public List<String> terms() {
    return terms;
  }

  /** How a term is computed where the readings have no column of its name. */
  public Optional<DerivedTerm> derived(String term) {
    return Optional.ofNullable(derived.get(term));
  }

  /** The column that a term is read from, given the names that there are. Its own name wins. */
  public String columnOf(String term, Predicate<String> exists) {
    return exists.test(term) ? term : derived(term).map(DerivedTerm::column).orElse(term);
  }

  /** Every name under which readings may have one of its values. */
  public List<String> columns() {
    return Stream.of(
            Stream.of(response),
            terms.stream(),
            terms.stream().flatMap(term -> derived(term).stream()).map(DerivedTerm::column))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  /** Whether a reading has the response, and the column of every term. */
  public boolean isMetBy(Observation reading) {
    return lackedBy(reading).isEmpty();
  }

  /** The first of its columns that a reading lacks. */
  public Optional<String> lackedBy(Observation reading) {
    if (!reading.numbers().containsKey(response)) {
      return Optional.of(response);
    }
    Predicate<String> has =
        name -> reading.numbers().containsKey(name) || reading.labels().containsKey(name);
    for (String term : terms) {
      String column = columnOf(term, has);
      if (!has.test(column)) {
        return Optional.of(column);
      }
    }
    return Optional.empty();
  }

  public boolean hasLag() {
    return hasLag;
  }

  public boolean interceptCandidate() {
    return fieldModel.candidates().contains(FieldModel.INTERCEPT);
  }

  public List<Double> quantiles() {
    return fieldModel.quantiles();
  }

  /** These settings as the solver takes them. */
  public FieldModel fieldModel() {
    return fieldModel;
  }

  /** The settings that were given, by key: what a restart compares with the stored ones. */
  public Map<String, String> settings() {
    return new TreeMap<>(settings);
  }

  private void checkTerms(Section model) {
    model.check(
        "candidates",
        terms.size() <= MAX_TERMS,
        "and global name " + terms.size() + " terms; the limit is " + MAX_TERMS);
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < terms.size(); i++) {
      String key = i < candidates.size() ? "candidates" : "global";
      String term = terms.get(i);
      model.check(key, !term.equals(response), "names the response, " + term + "; remove it there");
      model.check(
          key,
          !term.equals(FieldModel.INTERCEPT),
          "names the intercept; remove it, and set model.intercept to candidate or global");
      model.check(key, seen.add(term), "repeats the term " + term + "; name each term once");
    }
  }

  private FieldModel readFieldModel(Section model) {
    FieldModel.Builder builder = FieldModel.builder().candidates(candidates);
    Optional<Intercept> intercept = model.choice("intercept", Intercept.class);
    set(model, "intercept", intercept, i -> builder.interceptCandidate(i == Intercept.CANDIDATE));
    set(model, "quantiles", quantiles(model), builder::quantiles);
    set(model, "neighbours", model.counts("neighbours", 1, 1000), builder::neighbours);
    set(
        model,
        "roughness",
        model.choice("roughness", FieldModel.Roughness.class),
        builder::roughness);
    set(model, "bandwidth", model.numberUnlessAuto("bandwidth"), builder::bandwidth);
    set(model, "lambda1", model.numberUnlessAuto("lambda1"), builder::lambda1);
    set(model, "lambda2", model.numberUnlessAuto("lambda2"), builder::lambda2);
    set(model, "standardize", model.flag("standardize"), builder::standardize);
    set(
        model,
        "algorithm",
        model.choice("algorithm", FieldModel.Algorithm.class),
        builder::algorithm);
    set(model, "tuning", model.choice("tuning", FieldModel.Tuning.class), builder::tuning);
    set(model, "errors", model.choice("errors", FieldModel.Errors.class), builder::errors);
    set(model, "tolerance", model.number("tolerance"), builder::tolerance);
    set(model, "weights", weights(model, builder.build().candidates()), builder::weights);
    return builder.build();
  }

  private <T> void set(Section model, String key, Optional<T> value, Consumer<T> setter) {
    try {
      value.ifPresent(setter.andThen(given -> settings.put("model." + key, given.toString())));
    } catch (IllegalArgumentException e) {
      throw model.wrong(key, "is wrong: " + e.getMessage());
    }
  }

  private static Optional<List<Double>> quantiles(Section model) {
    Optional<List<Double>> levels = model.numbers("quantiles");
    levels.ifPresent(
        given ->
            model.check(
                "quantiles",
                Set.copyOf(given).size() == given.size(),
                "repeats a level; name each once"));
    return levels;
  }

  private static Optional<Map<String, Double>> weights(Section model, List<String> candidates) {
    if (!model.has("weights") || model.is("weights", "adaptive")) {
      return Optional.empty();
    }
    Section given = model.section("weights").withLagsRejoined();
    given.allow(candidates.toArray(String[]::new));
    Map<String, Double> weights = new TreeMap<>();
    for (String term : candidates) {
      weights.put(term, given.number(term).orElseThrow(() -> given.missing(term, "1")));
    }
    return Optional.of(weights);
  }
}
