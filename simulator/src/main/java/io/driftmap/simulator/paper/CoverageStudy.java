package io.driftmap.simulator.paper;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.FieldModel.Errors;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.field.TermEstimate;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** How often the 95% intervals hold the true baselines, with tuning and selection included. */
public final class CoverageStudy {
  private static final WeatherPanel ONCE = new WeatherPanel(1, 0, 1, 0);
  private static final WeatherPanel CALM = new WeatherPanel(48, 0, 1, 0);
  private static final WeatherPanel WEATHER = new WeatherPanel(48, 0.6, 0.4, 0.7);
  private static final WeatherPanel PATCHY = new WeatherPanel(1, 0.5, 0.04, 0);

  /** The designs studied. All have the paper's coefficients. */
  public static final List<Setting> SETTINGS =
      List.of(
          new Setting("independent", 1000, ONCE, NoiseLaw.NORMAL, 0.5, Errors.AUTO),
          new Setting("independent-t3", 1000, ONCE, NoiseLaw.HETEROSKEDASTIC, 0.5, Errors.AUTO),
          new Setting("independent-panel", 100, CALM, NoiseLaw.NORMAL, 0.5, Errors.AUTO),
          new Setting("correlated-panel", 100, WEATHER, NoiseLaw.NORMAL, 0.5, Errors.AUTO),
          new Setting("correlated-panel-t3", 100, WEATHER, NoiseLaw.T3, 0.5, Errors.AUTO),
          new Setting("correlated-panel-q90", 100, WEATHER, NoiseLaw.NORMAL, 0.9, Errors.AUTO),
          new Setting("correlated-snapshot", 1000, PATCHY, NoiseLaw.NORMAL, 0.5, Errors.SPATIAL));

  /** The share of intervals that held the truth: all, the intercept's, and each kind of slope's. */
  public record Coverage(double all, double intercept, double global, double local) {}

  private record Interval(String term, boolean covers) {}

  /** A design to draw readings from. */
  public static final class Setting {
    private final String name;
    private final int sites;
    private final WeatherPanel panel;
    private final NoiseLaw law;
    private final double quantile;
    private final FieldModel model;

    private Setting(
        String name, int sites, WeatherPanel panel, NoiseLaw law, double quantile, Errors errors) {
      this.name = name;
      this.sites = sites;
      this.panel = panel;
      this.law = law;
      this.quantile = quantile;
      model = PaperSimulation.model().quantiles(List.of(quantile)).errors(errors).build();
    }

    /** Its name in tables. */
    public String name() {
      return name;
    }
  }

  private CoverageStudy() {}

  /** Fits independent replicates, running {@code afterEach} as each one ends. */
  public static Coverage run(Setting setting, int replicates, long seed, Runnable afterEach) {
    List<Interval> intervals =
        IntStream.range(0, replicates)
            .parallel()
            .mapToObj(
                replicate -> {
                  List<Interval> one =
                      once(setting, Replicates.seed(seed, setting.name, replicate));
                  afterEach.run();
                  return one;
                })
            .flatMap(List::stream)
            .toList();
    Predicate<String> intercept = FieldModel.INTERCEPT::equals;
    return new Coverage(
        share(intervals, term -> true),
        share(intervals, intercept),
        share(intervals, intercept.or(PaperSimulation::isLocal).negate()),
        share(intervals, PaperSimulation::isLocal));
  }

  private static List<Interval> once(Setting setting, long seed) {
    PaperSimulation truth = new PaperSimulation(setting.law, setting.sites, seed);
    Readings readings = setting.panel.draw(truth.places(), setting.law, ~seed);
    FieldFit fit = setting.model.fit(readings).get(0);
    // Every law has a median of 0, and only the normal is studied at another quantile.
    double errorQuantile =
        NormalDistribution.of(0, 1).inverseCumulativeProbability(setting.quantile);
    double atCentres =
        fit.terms().stream().mapToDouble(term -> truth.baseline(term.name()) * term.centre()).sum();
    return fit.terms().stream()
        .map(term -> interval(term, truth.baseline(term.name()), atCentres + errorQuantile))
        .toList();
  }

  private static Interval interval(TermEstimate term, double baseline, double interceptShift) {
    double truth = baseline + (term.name().equals(FieldModel.INTERCEPT) ? interceptShift : 0);
    return new Interval(term.name(), term.lower() <= truth && truth <= term.upper());
  }

  private static double share(List<Interval> intervals, Predicate<String> terms) {
    return intervals.stream()
        .filter(interval -> terms.test(interval.term()))
        .mapToInt(interval -> interval.covers() ? 1 : 0)
        .average()
        .orElse(0);
  }
}
