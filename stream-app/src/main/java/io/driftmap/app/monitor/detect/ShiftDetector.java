package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.app.monitor.detect.Scan.Alarm;
import io.driftmap.app.monitor.detect.Scan.Result;
import io.driftmap.app.monitor.detect.ShiftFit.Column;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a lasting change of a coefficient, at all quantiles together. A {@link Scan} of each term
 * raises the alarm, an {@link Attribution} accounts for it, and that account must be stable.
 */
public final class ShiftDetector implements Detector {
  /** In steps. The shortest is the least that a shift must have lasted. */
  static final int[] HORIZONS = {4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32, 40, 48, 64};

  /** Bounded scores understate a size, so an alarm needs only this share of {@code minEffect}. */
  private static final double SCREEN = 0.9;

  /** And a shift must be two standard errors above this share of it. */
  private static final double CLEARLY = 0.7;

  /** A region this close to its threshold is weighed against an alarm for the whole network. */
  private static final double RIVAL_REGION = 0.8;

  /** From this share of its threshold, a slope may be what another detector sees the edge of. */
  private static final double SUSPECTED = 0.7;

  /** The shares of its threshold that a shift must keep: refitted, and less its best part. */
  private static final double REFITTED = 0.95;

  private static final double WITHOUT_SENSOR = 0.87;

  private static final double WITHOUT_STEP = 0.9;

  /** Much of a level's evidence is the jump at its onset, but a front brings a jump too. */
  private static final double LEVEL_WITHOUT_STEP = 0.6;

  /** With less than this left, the alarm was that one sensor's. */
  private static final double ONE_SENSOR = 0.7;

  /** A region that scatters more than expected has its threshold raised, by up to this variance. */
  private static final double MOST_SCATTER = 2;

  /** In deviance: how much better than any other a term must be, until this many steps. */
  private static final double DISTINCT = 3;

  private static final int PATIENCE_STEPS = 12;

  /** What a slope needs with no alarm and no screen to show it: in deviance, and in thresholds. */
  private static final double PLAINLY_DISTINCT = 25;

  private static final double PLAINLY_CERTAIN = 2;

  /** In residual scales: a level that need not wait for the weather to pass. */
  private static final double BEYOND_WEATHER = 4;

  /** A shift has ended if this share of it is undone, by this many standard errors. */
  private static final double UNDONE = 0.6;

  private static final double UNDONE_Z = 2.5;

  /** Only a shift that took this many steps to show can be called gradual. */
  private static final int GRADUAL_STEPS = 12;

  private static final double GRADUAL_Z = 2;

  final List<Scan> scans;
  final Regions.Cache regions = new Regions.Cache();
  private final Sensitivity sensitivity;

  /** The most sensors at which a slope came near its threshold at the present step. */
  private int suspected;

  /** A detector for a model with this many terms, the intercept included. */
  public ShiftDetector(Sensitivity sensitivity, int width) {
    this.sensitivity = sensitivity;
    this.scans = IntStream.range(0, width).mapToObj(term -> new Scan(HORIZONS)).toList();
  }

  @Override
  public List<Finding> inspect(History history, boolean alerting) {
    suspected = 0;
    int[] horizons = Evidence.within(history, HORIZONS);
    if (horizons.length == 0) {
      return List.of();
    }
    List<Result> results = new ArrayList<>();
    for (int term = 0; term < scans.size(); term++) {
      Scan scan = scans.get(term);
      results.add(
          scan.run(
              Evidence.of(history, history.steps(), term, scan.following(horizons)),
              regions.of(history.graph()),
              sensitivity.rate(Sensitivity.SHIFT_SHARE, term, scans.size()),
              SCREEN * least(history, term)));
    }
    suspected =
        results.stream()
            .skip(1)
            .flatMap(result -> result.region().stream())
            .filter(alarm -> alarm.strength() >= SUSPECTED)
            .mapToInt(alarm -> Segmentation.count(alarm.members()))
            .max()
            .orElse(0);
    return IntStream.range(0, scans.size())
        .filter(term -> alerting && results.get(term).strength() >= 1)
        .boxed()
        .sorted(Comparator.comparingDouble(term -> -results.get(term).strength()))
        .limit(2)
        .flatMap(term -> examine(history, term, results.get(term)).stream())
        .map(finding -> placed(history, finding, results))
        .limit(1)
        .toList();
  }

  /**
   * The shift of a slope that accounts for what another detector saw at these sensors, if one
   * plainly does. Bounded scores are slow to see a large one, which first looks like a burst or
   * like noise.
   */
  Optional<Finding> slope(History history, boolean[] members, int steps) {
    Attribution account = new Attribution(history, scans, 0, members, steps);
    ShiftFit fit = account.settle();
    double certainty = Math.abs(fit.z(0)) / account.threshold();
    boolean plain =
        account.term > 0
            && account.leastSteps > 1
            && Segmentation.count(account.members)
                >= Math.min(Regions.LEAST_SENSORS, members.length)
            && (SlopeScreen.passes(history, members, steps)
                ? account.margin >= DISTINCT && certainty >= 1
                : account.margin >= PLAINLY_DISTINCT
                    && certainty >= PLAINLY_CERTAIN
                    && fit.scatter() <= MOST_SCATTER)
            && Math.abs(fit.sizes[0]) >= least(history, account.term);
    return plain ? Optional.of(describe(history, account, fit)) : Optional.empty();
  }

  /** Whether these sensors may be no more than the border of a slope that is not yet certain. */
  boolean mayBorder(boolean[] members, int steps) {
    return steps < PATIENCE_STEPS && 2 * Segmentation.count(members) < suspected;
  }

  /** One term's alarm for the whole network may be another's shift in a region. */
  private Finding placed(History history, Finding finding, List<Result> results) {
    if (finding instanceof Finding.Shift shift
        && Segmentation.count(shift.members()) == shift.members().length) {
      return examineRegion(history, shift.term(), results.get(shift.term()))
          .filter(regional -> regional instanceof Finding.Shift)
          .orElse(finding);
    }
    return finding;
  }

  private Optional<Finding> examineRegion(History history, int term, Result result) {
    return result
        .region()
        .filter(alarm -> alarm.strength() >= RIVAL_REGION)
        .flatMap(alarm -> examine(history, term, alarm));
  }

  private Optional<Finding> examine(History history, int term, Result result) {
    Optional<Finding> regional = examineRegion(history, term, result);
    return regional
        .filter(finding -> finding instanceof Finding.Shift)
        .or(
            () ->
                result
                    .network()
                    .filter(a -> a.strength() >= 1)
                    .flatMap(a -> examine(history, term, a)))
        .or(() -> regional);
  }

  private Optional<Finding> examine(History history, int term, Alarm alarm) {
    Attribution account = new Attribution(history, scans, term, alarm.members(), alarm.steps());
    ShiftFit fit = account.settle();
    double bar = account.threshold() * Math.sqrt(Math.min(MOST_SCATTER, fit.scatter()));
    int sensors = account.members.length;
    if (Segmentation.count(account.members) < Math.min(Regions.LEAST_SENSORS, sensors)) {
      return Optional.of(new Finding.Outliers(account.members));
    }
    if (!isDue(history, account, fit, bar)) {
      return Optional.empty();
    }
    boolean[] strongest = strongestSensor(history, account, fit);
    List<Residuals> others = account.residuals().stream().map(s -> s.without(strongest)).toList();
    double kept =
        sensors <= Regions.LEAST_SENSORS
            ? 1
            : account.fit(others, account.members).z(fit.leading())
                * Math.signum(fit.sizes[fit.leading()])
                / bar;
    if (kept < ONE_SENSOR) {
      return Optional.of(new Finding.Outliers(strongest));
    }
    return kept < WITHOUT_SENSOR ? Optional.empty() : Optional.of(describe(history, account, fit));
  }

  /** Whether a shift is certain, large enough, old enough, of a known term, and still there. */
  private boolean isDue(History history, Attribution account, ShiftFit fit, double bar) {
    double least = least(history, account.term);
    double size = Math.abs(fit.sizes[0]);
    return Math.abs(fit.z(fit.leading())) >= REFITTED * bar
        && size >= Math.max(least, CLEARLY * least + 2 * fit.errors[0])
        && account.leastSteps >= leastSteps(history, fit)
        && (account.margin >= DISTINCT || account.steps >= PATIENCE_STEPS)
        && (account.steps >= PATIENCE_STEPS || !scattered(history, fit))
        && !ended(history, account, fit)
        && withoutStrongestStep(history, account, fit)
            >= (fit.columns.get(fit.leading()).term() == 0 ? LEVEL_WITHOUT_STEP : WITHOUT_STEP)
                * bar;
  }

  /** A level that weather could give must outlast it: 1 / (1 − ρ) steps, for the network's ρ. */
  private static int leastSteps(History history, ShiftFit fit) {
    int column = fit.leading();
    boolean likeWeather =
        fit.columns.get(column).term() == 0
            && Math.abs(fit.sizes[column]) < BEYOND_WEATHER * history.noise();
    double lag = history.latest().residuals().dependence().commonLag();
    return Math.max(HORIZONS[0], likeWeather ? (int) (1 / (1 - lag)) : 0);
  }

  /** Whether the noise there has grown so much that it could give this shift. */
  private static boolean scattered(History history, ShiftFit fit) {
    double scatter = fit.scatter();
    return scatter > MOST_SCATTER
        && Math.abs(fit.sizes[0])
            < MOST_SCATTER * Math.sqrt(scatter) * history.unitEffect(fit.columns.get(0).term());
  }

  private static boolean ended(History history, Attribution account, ShiftFit fit) {
    Onsets rest =
        new Onsets(history, fit.left, fit.columns.get(0), account.variances(account.members));
    Moments undoing = rest.since(rest.likeliest(-Math.signum(fit.sizes[0])));
    return Math.abs(undoing.z()) > UNDONE_Z && undoing.size() / fit.sizes[0] < -UNDONE;
  }

  private static double withoutStrongestStep(History history, Attribution account, ShiftFit fit) {
    double sign = Math.signum(fit.sizes[fit.leading()]);
    return sign
        * new Onsets(
                history,
                history.steps(),
                fit.columns.get(fit.leading()),
                account.variances(account.members))
            .withoutStrongest(account.steps, sign)
            .z();
  }

  /** The one sensor whose own readings argue most for the shift. */
  private static boolean[] strongestSensor(History history, Attribution account, ShiftFit fit) {
    double sign = Math.signum(fit.sizes[fit.leading()]);
    double[] pulls = new double[account.members.length];
    double[] before = new double[pulls.length];
    for (int index = history.steps().size() - account.steps;
        index < history.steps().size();
        index++) {
      Innovations step = history.steps().get(index);
      double[] now = ShiftFit.signature(history, fit.columns.get(fit.leading()), index);
      double[] weights = step.times(history.graph(), Evidence.whiten(step, now, before));
      for (int at = 0; at < pulls.length; at++) {
        pulls[at] += sign * weights[at] * step.bounded()[at];
      }
      before = now;
    }
    boolean[] strongest = new boolean[pulls.length];
    strongest[Regions.largest(pulls)] = true;
    return strongest;
  }

  private Finding describe(History history, Attribution account, ShiftFit fit) {
    double quantile = sensitivity.central();
    return new Finding.Shift(
        account.term,
        account.members,
        quantile,
        sensitivity.quantiles().stream().sorted().toList(),
        false,
        ImpliedCoefficients.coefficient(
            history, account.term, account.members, account.steps, quantile),
        fit.sizes[0],
        fit.errors[0],
        account.lifted ? fit.sizes[1] : 0,
        account.residuals().get(0).step(),
        gradual(history, account, fit),
        scans.get(account.term).variances(account.members, ChangeEstimate.STEPS));
  }

  /** Whether a shift reaches back beyond the history, had begun before its onset, or has grown. */
  private static boolean gradual(History history, Attribution account, ShiftFit fit) {
    if (account.steps < GRADUAL_STEPS) {
      return false;
    }
    double sign = Math.signum(fit.sizes[0]);
    Column column = fit.columns.get(0);
    Variances variances = account.variances(account.members);
    Onsets all = new Onsets(history, history.steps(), column, variances);
    Moments earlier = all.since(history.steps().size()).minus(all.since(account.steps));
    Moments growth = new Onsets(history, fit.left, column, variances).since(account.steps / 2);
    return account.steps >= 0.9 * history.steps().size()
        || sign * earlier.z() > GRADUAL_Z
        || sign * growth.z() > GRADUAL_Z;
  }

  private double least(History history, int term) {
    return sensitivity.minEffect() * history.unitEffect(term);
  }
}
