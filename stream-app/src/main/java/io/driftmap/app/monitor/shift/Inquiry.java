package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Cadence;
import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.panel.Roster;
import io.driftmap.app.monitor.panel.Step;
import io.driftmap.app.monitor.panel.Units;
import io.driftmap.app.monitor.shift.Diagnosis.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sizes a diagnosed shift at every quantile, words it as a finding, and makes it the new normal.
 */
final class Inquiry {
  /** In standard errors: a size that can be believed after a search for its region and onset. */
  private static final double CERTAIN = 4;

  private static final double SHOWS = 2.5;

  private final Panel panel;
  private final Scans scans;
  private final Alarm alarm;
  private final Case found;
  private final Estimate own;
  private final List<Estimate> lanes = new ArrayList<>();

  Inquiry(Panel panel, Scans scans, Alarm alarm, Case found) {
    this.panel = panel;
    this.scans = scans;
    this.alarm = alarm;
    this.found = found;
    this.own = estimate(alarm.lane());
  }

  /** Whether the shift is certain, and clearly as large as the user cares about. */
  boolean matters() {
    double size = Math.abs(change(alarm.lane(), own));
    double least = scans.least(found.term());
    return size >= least && size > CERTAIN * own.error() && size - 2 * own.error() >= 0.7 * least;
  }

  /**
   * Describes the shift, and then moves the baselines by it.
   *
   * @param first the first of the steps that were looked at
   * @param older whether a shift that reaches back to that step may have begun before it
   */
  Finding settle(Step first, boolean older, double[] centres) {
    for (int lane = 0; lane < panel.lanes(); lane++) {
      lanes.add(lane == alarm.lane() ? own : estimate(lane));
    }
    Timing timing = found.timing();
    boolean gradual = timing.gradual() || (older && timing.step() == 0);
    long step = found.steps().get(0).number();
    if (timing.gradual()) {
      step =
          Math.min(step, first.number() + (older ? timing.start() : Math.max(0, timing.start())));
    }
    Finding finding = describe(leadingLane(), step, gradual, centres);
    for (int lane = 0; lane < lanes.size(); lane++) {
      if (Math.abs(lanes.get(lane).size()) > lanes.get(lane).error()) {
        panel.accept(lane, lanes.get(lane).shift());
      }
    }
    panel.doubt(found.term(), border(), own.size() / 2);
    panel.doubt(found.term(), found.members(), own.error());
    return finding;
  }

  private Finding describe(int lane, long onset, boolean gradual, double[] centres) {
    Units units = panel.units();
    Cadence cadence = panel.cadence();
    int term = found.term();
    Estimate estimate = lanes.get(lane);
    double change = change(lane, estimate);
    double after =
        units.toUser(term, panel.coefficients(lane, found.members()), centres)
            + units.toUser(term, estimate.size());
    List<Double> quantiles =
        IntStream.range(0, lanes.size())
            .filter(other -> other == lane || shows(other, change))
            .mapToObj(panel::quantile)
            .sorted()
            .toList();
    return new Finding(
        term,
        panel.quantile(lane),
        quantiles,
        after - units.toUser(term, change),
        after,
        units.toUser(term, estimate.error()),
        change / units.effect(term),
        units.toUser(0, estimate.shift().lift()),
        Math.floorDiv(cadence.startOf(onset), cadence.hop()) * cadence.hop(),
        gradual,
        stations());
  }

  /** The whole roster, or a region's stations less those that have fallen silent. */
  private List<Integer> stations() {
    boolean[] members = found.members();
    boolean whole = Footprint.count(members) == members.length;
    return IntStream.range(0, members.length)
        .filter(at -> whole || (members[at] && found.steps().stream().anyMatch(s -> s.has(at))))
        .boxed()
        .toList();
  }

  /** The alarm's lane, unless the shift is far larger in another, as a tail's shift can be. */
  private int leadingLane() {
    int leading = alarm.lane();
    for (int lane = 0; lane < lanes.size(); lane++) {
      double lead = lanes.get(leading).size();
      if (shows(lane, lead) && lanes.get(lane).size() / lead > 2) {
        leading = lane;
      }
    }
    return leading;
  }

  private boolean shows(int lane, double leading) {
    Estimate estimate = lanes.get(lane);
    double size = estimate.size() * Math.signum(leading);
    return scans.monitors(lane)
        && size > SHOWS * estimate.error()
        && size >= Math.max(scans.least(found.term()), 0.4 * Math.abs(leading));
  }

  private double change(int lane, Estimate estimate) {
    return estimate.size() - (lane == alarm.lane() ? found.absorbed() : 0);
  }

  private Estimate estimate(int lane) {
    Weights weights = scans.weights(lane, found.term(), found.members(), found.steps().size());
    return Estimate.of(
        panel, lane, found.steps(), found.term(), found.members(), found.lifted(), weights);
  }

  /** The stations on either side of the border, any of which may be on the wrong one. */
  private boolean[] border() {
    Roster roster = panel.roster();
    boolean[] border = new boolean[roster.size()];
    for (int edge = 0; edge < roster.edges(); edge++) {
      if (found.members()[roster.from(edge)] != found.members()[roster.to(edge)]) {
        border[roster.from(edge)] = true;
        border[roster.to(edge)] = true;
      }
    }
    return border;
  }
}
