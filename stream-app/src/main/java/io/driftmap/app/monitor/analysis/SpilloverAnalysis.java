package io.driftmap.app.monitor.analysis;

import static io.driftmap.solver.spillover.Spillover.LAG;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.driftmap.app.monitor.analysis.ControlChart.Comparison;
import io.driftmap.app.monitor.analysis.ControlChart.Measure;
import io.driftmap.app.monitor.state.AnalysisState;
import io.driftmap.app.monitor.text.Figures;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.SpilloverChanged;
import io.driftmap.schemas.SpilloverChanged.Change;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.regression.Estimate;
import io.driftmap.solver.regression.Table;
import io.driftmap.solver.spillover.Spillover;
import io.driftmap.solver.spillover.SpilloverFit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The neighbours' share. It watches the mean lag, and each slope's gap between the outer quantiles.
 */
final class SpilloverAnalysis implements Analysis {
  private static final ControlChart.Key MEAN_LAG = new ControlChart.Key(LAG, "mean");
  private static final String GAP = "gap";

  /** The lag has no unit; the default least effect is then 0.1 of it. */
  private static final double LAG_UNIT = 0.4;

  private final Spillover method;
  private double gamma;

  SpilloverAnalysis(Spillover method) {
    this.method = method;
  }

  @Override
  public ObjectNode run(Readings window, boolean retune) {
    SpilloverFit fit = method.refit(window, retune ? 0 : gamma);
    gamma = fit.gamma();
    ObjectNode json = Reports.object();
    json.set("quantiles", Reports.numbers(fit.quantiles(), Double::doubleValue));
    fit.coefficients()
        .forEach(
            (term, estimates) -> {
              json.withObjectProperty("coefficients")
                  .set(term, Reports.numbers(estimates, Estimate::value));
              json.withObjectProperty("standardErrors")
                  .set(term, Reports.numbers(estimates, Estimate::standardError));
              json.withObjectProperty("varies").put(term, fit.varies(term));
            });
    if (fit.values(LAG).stream().anyMatch(lag -> Math.abs(lag) >= 1)) {
      json.putArray("notes")
          .add(
              "a lag outside -1 to 1 is no share of anything; the neighbours' terms may be too like a sensor's own to identify it, so add a term that differs between neighbours");
    }
    return json.put("penalty", Reports.word(method.penalty()))
        .put("gamma", gamma)
        .put("objective", fit.objective());
  }

  @Override
  public List<Measure> measure(Readings stretch) {
    SpilloverFit fit = method.with(Spillover.Penalty.NONE, true).fit(stretch);
    Table table = new Table(stretch, stretch.terms(), true);
    List<Measure> measures = new ArrayList<>();
    measures.add(
        new Measure(
            MEAN_LAG,
            fit.values(LAG).stream().mapToDouble(Double::doubleValue).average().orElseThrow(),
            LAG_UNIT));
    for (int j = 0; j < table.width(); j++) {
      String term = j == 0 ? LAG : table.names().get(j);
      List<Double> slopes = fit.values(term);
      measures.add(
          new Measure(
              new ControlChart.Key(term, GAP),
              slopes.get(slopes.size() - 1) - slopes.get(0),
              j == 0 ? LAG_UNIT : table.residualScale() / table.scale(j)));
    }
    return measures;
  }

  @Override
  public List<EventData> report(List<Comparison> comparisons) {
    Optional<Comparison> lag =
        Reports.strongest(comparisons.stream().filter(c -> c.key().equals(MEAN_LAG)).toList());
    if (lag.isPresent()) {
      return List.of(
          event(
              lag.get(), Change.LAG, "The lag, which is the effect of the neighbours' response,"));
    }
    List<Comparison> crossed =
        comparisons.stream()
            .filter(c -> diverged(c) || Reports.negligible(c.after(), c.before(), c.least()))
            .toList();
    return Reports.strongest(crossed).map(this::gap).stream().toList();
  }

  private EventData gap(Comparison gap) {
    List<Double> levels = method.quantiles();
    String subject =
        "The slope of %s %s to differ across quantiles: its gap from %s to %s"
            .formatted(
                gap.key().term(),
                diverged(gap) ? "began" : "ceased",
                Figures.text(levels.get(0)),
                Figures.text(levels.get(levels.size() - 1)));
    return event(gap, diverged(gap) ? Change.DIVERGED : Change.CONVERGED, subject);
  }

  private static boolean diverged(Comparison gap) {
    return Reports.negligible(gap.before(), gap.after(), gap.least());
  }

  private static EventData event(Comparison found, Change change, String subject) {
    return new SpilloverChanged(
        found.key().term(),
        change,
        Figures.rounded(found.before()),
        Figures.rounded(found.after()),
        "%s went from %s to %s."
            .formatted(subject, Figures.text(found.before()), Figures.text(found.after())));
  }

  @Override
  public AnalysisState.Method state() {
    return AnalysisState.Method.of(new AnalysisState.Spillover(gamma));
  }

  @Override
  public void restore(AnalysisState.Method state) {
    gamma = Objects.requireNonNull(state.spillover()).gamma();
  }
}
