package io.driftmap.app.config;

import io.driftmap.solver.curve.Curve;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.relevance.Family;
import io.driftmap.solver.relevance.Relevance;
import io.driftmap.solver.spillover.Spillover;
import io.driftmap.solver.zones.Zones;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The further analyses that are switched on.
 *
 * @param every the hops between runs, for those that say
 * @param columns what they read beyond the model's columns
 */
public record Analyses(
    Optional<Zones> zones,
    Optional<Relevance> relevance,
    Optional<Spillover> spillover,
    Optional<Curve> curve,
    Map<String, Integer> every,
    List<String> columns) {
  static Analyses read(Section analyses, Model model) {
    analyses.allow("zones", "relevance", "spillover", "curve");
    Optional<Curve> curve = named(analyses, "curve", keys -> curve(keys, model));
    Map<String, Integer> every = new HashMap<>();
    for (String name : analyses.keys()) {
      analyses.section(name).count("every", 1, 1_000_000).ifPresent(hops -> every.put(name, hops));
    }
    return new Analyses(
        named(analyses, "zones", Analyses::zones),
        named(analyses, "relevance", Analyses::relevance),
        named(analyses, "spillover", Analyses::spillover),
        curve,
        Map.copyOf(every),
        curve.map(Curve::regime).orElse(List.of()).stream()
            .filter(name -> !model.terms().contains(name))
            .toList());
  }

  private static <T> Optional<T> named(Section analyses, String name, Function<Section, T> reader) {
    try {
      return analyses.keys().contains(name)
          ? Optional.of(reader.apply(analyses.section(name)))
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      throw analyses.wrong(name, "is wrong: " + e.getMessage());
    }
  }

  private static Zones zones(Section keys) {
    keys.allow("every", "weights", "neighbours", "psi", "polish", "minGap");
    Zones usual = Zones.DEFAULT;
    return new Zones(
        keys.choice("weights", Zones.Weights.class).orElse(usual.weights()),
        keys.count("neighbours", 1, 100).orElse(usual.neighbours()),
        keys.numbers("psi").orElse(usual.psi()),
        keys.flag("polish").orElse(usual.polish()),
        keys.number("minGap").orElse(usual.minGap()));
  }

  private static Relevance relevance(Section keys) {
    keys.allow(
        "every", "family", "kernel", "bandwidth", "criterion", "lambda", "gamma", "standardize");
    Relevance usual = Relevance.DEFAULT;
    return new Relevance(
        keys.choice("family", Family.class).orElse(usual.family()),
        keys.choice("kernel", Relevance.Kernel.class).orElse(usual.kernel()),
        keys.numberUnlessAuto("bandwidth"),
        keys.choice("criterion", Relevance.Criterion.class).orElse(usual.criterion()),
        keys.numberUnlessAuto("lambda"),
        keys.number("gamma").orElse(usual.gamma()),
        keys.flag("standardize").orElse(usual.standardize()));
  }

  private static Spillover spillover(Section keys) {
    keys.allow("every", "neighbours", "quantiles", "penalty", "adaptive", "criterion", "gamma");
    Spillover usual = Spillover.DEFAULT;
    return new Spillover(
        keys.count("neighbours", 1, 1000).orElse(usual.neighbours()),
        keys.numbers("quantiles").orElse(usual.quantiles()),
        keys.choice("penalty", Spillover.Penalty.class).orElse(usual.penalty()),
        keys.flag("adaptive").orElse(usual.adaptive()),
        keys.choice("criterion", Spillover.Criterion.class).orElse(usual.criterion()),
        keys.numberUnlessAuto("gamma"));
  }

  private static Curve curve(Section keys, Model model) {
    keys.allow(
        "every", "regime", "loss", "quantile", "bandwidth", "validation", "points", "detrend");
    List<String> regime = keys.texts("regime").orElseThrow(() -> keys.missing("regime", "COLUMN"));
    keys.check(
        "regime",
        Set.copyOf(regime).size() == regime.size()
            && !regime.contains(model.response())
            && !regime.contains(FieldModel.INTERCEPT),
        "must name different columns, other than the response and the intercept");
    Curve usual = Curve.of(regime);
    double central =
        model.quantiles().stream()
            .min(Comparator.comparingDouble(q -> Math.abs(q - 0.5)))
            .orElseThrow();
    return new Curve(
        regime,
        keys.choice("loss", Curve.Loss.class).orElse(usual.loss()),
        keys.number("quantile").orElse(central),
        keys.is("bandwidth", "auto") ? List.of() : keys.numbers("bandwidth").orElse(List.of()),
        keys.choice("validation", Curve.Validation.class).orElse(usual.validation()),
        keys.count("points", 2, 200).orElse(usual.points()),
        keys.flag("detrend").orElse(usual.detrend()));
  }
}
