package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.panel.Shift;
import io.driftmap.app.monitor.panel.Step;
import io.driftmap.app.monitor.shift.Footprint.Choice;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Looks into an alarm: since when, in which term and where, and whether it is a regime at all. */
final class Diagnosis {
  /** A regime covers at least this many stations. */
  private static final int LEAST_STATIONS = 3;

  /** In standard errors: a term's shift, given any rival's; and one that outranks the intercept. */
  private static final double DISTINCT = 3;

  private static final double OUTRANKS = 4;

  /** After this many steps, the likeliest term is named even if it cannot be told from another. */
  private static final int PATIENCE = 16;

  /** In the term's usual standard deviations. */
  private static final double LEAST_VARIATION = 0.25;

  private final Panel panel;
  private final Scans scans;
  private final Alarm alarm;
  private final Stretch recent;
  private final Weights weights;

  /**
   * What an alarm turned out to be.
   *
   * @param lifted whether the intercept shifted along with the term
   * @param absorbed what the steps before the shift show, because the baselines have followed it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Case(
      int term,
      boolean[] members,
      boolean lifted,
      Timing timing,
      List<Step> steps,
      double absorbed) {}

  Diagnosis(Panel panel, Scans scans, Alarm alarm, Stretch recent) {
    this.panel = panel;
    this.scans = scans;
    this.alarm = alarm;
    this.recent = recent;
    // Terms and regions are compared under one likelihood, which is cautious enough for them all.
    Weights common = new Weights(0, 0);
    int large = Math.min(1, Regions.deepest(panel.roster().size()));
    for (int term = 0; term < panel.units().width(); term++) {
      common =
          common
              .least(scans.weights(alarm.lane(), term, large, alarm.horizon()))
              .least(scans.weights(alarm.lane(), term, alarm.region().level(), alarm.horizon()));
    }
    this.weights = common;
  }

  /**
   * The case, unless the alarm is due to one station or one moment, or it is too early to tell.
   *
   * @param stepsInWindow how many steps a window can hold
   */
  Optional<Case> conclude(long stepsInWindow, double widening) {
    int stations = panel.roster().size();
    boolean[] members = alarm.region().members(stations);
    Stretch since = since(timing(alarm.term(), members, alarm.sign()));
    int term = 0;
    Choice choice = footprint(since, 0).from(members);
    for (int other = 1; other < panel.units().width(); other++) {
      Choice rival = footprint(since, other).from(members);
      if (rival.gain() > choice.gain() && varies(since, other, rival.members())) {
        term = other;
        choice = rival;
      }
    }
    since = since(timing(term, choice.members(), Math.signum(choice.size())));
    Footprint footprint = footprint(since, term);
    choice = footprint.from(choice.members());
    members = choice.members();
    if (choice.size() == 0
        || !varies(since, term, members)
        || since.steps().size() < Math.min(scans.leastSteps(alarm.lane()), stepsInWindow)
        || Footprint.count(members) < Math.min(LEAST_STATIONS, stations)
        || !proven(since, term, choice, widening, stepsInWindow)
        || !lasts(since.series(term, members))
        || !survives(since, term, choice, footprint.loudest(choice))) {
      return Optional.empty();
    }
    boolean patient = since.steps().size() < Math.min(PATIENCE, stepsInWindow);
    return attribute(since, term, choice, patient);
  }

  private Optional<Case> attribute(Stretch since, int best, Choice choice, boolean patient) {
    boolean[] members = choice.members();
    int width = panel.units().width();
    int term = best;
    if (best == 0) {
      // A slope that turns about zero, not about the term's mean, moves the intercept far more.
      // That is taken out first, or it would hold the residuals at their bound.
      Shift lift =
          Estimate.of(panel, alarm.lane(), since.steps(), 0, members, false, weights).shift();
      Stretch left = new Stretch(panel, alarm.lane(), since.steps(), lift, -1);
      int slope =
          IntStream.range(1, width)
              .filter(j -> varies(left, j, members))
              .boxed()
              .max(Comparator.comparingDouble(j -> clarity(left, j, 0, members)))
              .orElse(0);
      double size = Math.abs(left.given(slope, 0, members, weights).size(weights));
      if (slope > 0 && size >= scans.least(slope)) {
        double clarity = clarity(left, slope, 0, members);
        if (patient && clarity > OUTRANKS / 2 && clarity < OUTRANKS) {
          return Optional.empty();
        }
        term = clarity >= OUTRANKS ? slope : 0;
      }
    }
    for (int rival = 0; rival < width && patient && term == best; rival++) {
      if (rival != term && clarity(since, term, rival, members) < DISTINCT) {
        return Optional.empty();
      }
    }
    boolean lifted = term != best || (term > 0 && clarity(since, 0, term, members) > OUTRANKS);
    List<Moments> series = recent.series(best, members);
    Timing timing = Timing.of(series, weights, Math.signum(choice.size()));
    int first = recent.steps().size() - since.steps().size();
    boolean comparable = !timing.gradual() && first >= 3 * since.steps().size();
    Moments before =
        recent.series(term, members).stream().limit(first).reduce(Moments.NONE, Moments::plus);
    double absorbed = comparable ? before.size(weights) : 0;
    return Optional.of(new Case(term, members, lifted, timing, since.steps(), absorbed));
  }

  /**
   * Whether this shift passed the threshold: as the alarm that it is, or else by its contrasts
   * alone, after paying for its border. Weather can lift a whole area for a few steps, so a shift
   * that the contrasts do not prove must last twice as long.
   */
  private boolean proven(
      Stretch since, int term, Choice choice, double widening, long stepsInWindow) {
    boolean[] members = choice.members();
    int steps = since.steps().size();
    Weights own = scans.weights(alarm.lane(), term, members, steps);
    Weights contrasts = new Weights(0, own.contrast());
    Moments total = withoutStrongest(since.series(term, members), contrasts, choice.size());
    double score = Math.max(0, total.score(contrasts) * Math.signum(choice.size()));
    double odds = score * Math.abs(total.size(contrasts)) / 2 - choice.border();
    if (odds >= scans.proof() * widening * widening) {
      return true;
    }
    int[] disc = alarm.region().stations();
    return alarm.strength() >= 1
        && 3 * Arrays.stream(disc).filter(station -> members[station]).count() >= disc.length
        && (term != alarm.term() || choice.size() * alarm.sign() > 0)
        && steps >= Math.min(2L * scans.leastSteps(alarm.lane()), stepsInWindow);
  }

  /** Whether the shift shows without its strongest step, of late, and in the level scores too. */
  private boolean lasts(List<Moments> series) {
    Moments all = series.stream().reduce(Moments.NONE, Moments::plus);
    double size = all.size(weights);
    Moments others = withoutStrongest(series, weights, size);
    Moments latest =
        series.stream().skip(series.size() * 2L / 3).reduce(Moments.NONE, Moments::plus);
    return others.size(weights) / size > 0.5
        && latest.size(weights) / size > 0.4
        && all.size(new Weights(1, 0)) / size > 0.25;
  }

  /** The sum of the steps but the one that argues most for a shift, as a passing front can. */
  private static Moments withoutStrongest(List<Moments> series, Weights weights, double sign) {
    return series.stream()
        .sorted(Comparator.comparingDouble(step -> -sign * step.score(weights)))
        .skip(series.size() > 1 ? 1 : 0)
        .reduce(Moments.NONE, Moments::plus);
  }

  /** Whether the shift shows without the station that argues most for it. */
  private boolean survives(Stretch since, int term, Choice choice, int loudest) {
    if (panel.roster().size() <= LEAST_STATIONS) {
      return true;
    }
    Moments others =
        new Stretch(panel, alarm.lane(), since.steps(), null, loudest)
            .total(term, choice.members());
    double share = others.size(weights) / choice.size();
    return share > 0.6 && Math.abs(others.size(weights)) > DISTINCT * others.error(weights);
  }

  /** Whether a term moved enough to show a slope, as rainfall does not in a dry spell. */
  private boolean varies(Stretch since, int term, boolean[] members) {
    double least = LEAST_VARIATION * panel.units().spread(term);
    return term == 0
        || since.given(term, 0, members, new Weights(1, 0)).levelInformation()
            >= least * least * since.total(0, members).levelInformation();
  }

  private double clarity(Stretch since, int term, int rival, boolean[] members) {
    Moments given = since.given(term, rival, members, weights);
    return Math.abs(given.size(weights)) / given.error(weights);
  }

  private Timing timing(int term, boolean[] members, double sign) {
    return Timing.of(recent.series(term, members), weights, sign);
  }

  private Stretch since(Timing timing) {
    List<Step> steps = recent.steps();
    return new Stretch(panel, alarm.lane(), steps.subList(timing.step(), steps.size()));
  }

  private Footprint footprint(Stretch since, int term) {
    return new Footprint(panel.roster(), since.evidence(term), weights);
  }
}
