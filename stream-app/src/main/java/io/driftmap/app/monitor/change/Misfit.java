package io.driftmap.app.monitor.change;

import io.driftmap.app.config.Tuning;
import io.driftmap.app.monitor.network.SensorGraph;
import io.driftmap.app.monitor.reference.Innovations;
import io.driftmap.app.monitor.scan.Alarm;
import io.driftmap.app.monitor.scan.Channel;
import io.driftmap.app.monitor.scan.Effects;
import io.driftmap.app.monitor.scan.History;
import io.driftmap.app.monitor.scan.Scan;
import java.util.BitSet;

/**
 * Discounts an alarm for what else is wrong at its sensors. The scan's null is that nothing is. But
 * a known change is never an exact step, and one that is yet to be told disturbs every channel. So
 * the alarm is tested again, against the largest effect that those could have in its channel.
 */
record Misfit(ChangeList list, History history, Scan scan, Effects effects, Tuning tuning) {
  /** In standard deviations: a surprise counts as at most this. */
  private static final double MAX_SURPRISE = 6;

  /** An alarm's size is bounded, so a known change's effect counts as at most this. */
  private static final double MAX_EFFECT = 8;

  /** The share of a disturbance that reaches sensors next to it, or a slope. */
  private static final double INDIRECT = 1 / 3.0;

  /** The same alarm, with a larger error and a smaller margin where they are due. */
  Alarm discount(Alarm alarm) {
    if (!Double.isFinite(alarm.error()) || alarm.size() == 0) {
      return alarm;
    }
    double allowance =
        list.all.stream()
            .mapToDouble(known -> allowance(known, alarm))
            .reduce(weather(scatter(alarm), alarm.channel()), Math::max);
    double kept =
        Math.max(0.01, 1 - allowance / Math.abs(effects.of(alarm.channel(), alarm.size())));
    double lost = scan.margin(alarm, alarm.size()) - scan.margin(alarm, kept * alarm.size());
    return new Alarm(
        alarm.channel(),
        alarm.steps(),
        alarm.members(),
        alarm.size(),
        alarm.error() / kept,
        alarm.deviance(),
        alarm.margin() - lost);
  }

  /** The effect in an alarm's channel that a known change may account for. */
  private double allowance(Change known, Alarm alarm) {
    SensorGraph graph = history.graph();
    long onset = history.onset(alarm.steps());
    boolean same = known.channel.equals(alarm.channel());
    // In its own channel, only the end of a change is excused: whitened, it looks like a step back.
    if (known.end < onset - 1
        || (same && (known.stands() || known.sign() * alarm.size() > 0))
        || !known.touches(graph, alarm.members())) {
      return 0;
    }
    double effect = Math.min(MAX_EFFECT, Math.abs(effects.of(known.channel, known.size)));
    if (!known.channel.isCoefficient()) {
      return alarm.channel().isCoefficient()
          ? weather(StrictMath.exp(known.size), alarm.channel())
          : tuning.misfitShare() * effect;
    }
    BitSet shared = known.members(graph);
    shared.and(alarm.members());
    double reaching = effect * Math.max(INDIRECT, (double) shared.cardinality() / alarm.count());
    if (same) {
      return tuning.misfitShare() * reaching;
    }
    long together = Math.min(known.end, history.latestStep()) + 1 - Math.max(onset, known.onset);
    // What is missing from a slope shows as a level, most of all until the slope is revised.
    double share = !alarm.channel().isLevel() ? 0.25 : (history.holds(known.onset) ? 2 : 1);
    return tuning.misfitShare() * reaching * share * Math.min(1, (double) together / alarm.steps());
  }

  /** Noise that is wider by a factor is wider weather too, and moves whole regions. */
  private double weather(double factor, Channel channel) {
    return tuning.weatherEffect() * Math.max(0, factor - 1) * (channel.isSlope() ? INDIRECT : 1);
  }

  /**
   * The scatter about a region's alarm over the usual, while it is too young for the spread to be
   * its rival. It is read from the surprises that go against the alarm, since an uneven change adds
   * to the others.
   */
  private double scatter(Alarm alarm) {
    if (!alarm.channel().isCoefficient()
        || alarm.steps() >= Scan.MIN_SCALE_STEPS
        || alarm.count() == history.graph().size()) {
      return 1;
    }
    double squares = 1;
    double count = 1;
    int[] near = history.graph().around(alarm.members()).stream().toArray();
    for (int back = 0; back < Math.min(alarm.steps() + 1, history.size()); back++) {
      Innovations step = history.back(back);
      for (int at : near) {
        double against =
            -Math.signum(alarm.size() * step.residuals.centred(alarm.channel().term(), at));
        // A sensor beside a border is a surprise to its neighbours, though it has not moved.
        double size = Math.min(against * step.after.surprises()[at], 3 * against * step.ownZ(at));
        if (step.residuals.counts(at) && size > 0) {
          squares += Math.min(MAX_SURPRISE * MAX_SURPRISE, size * size);
          count++;
        }
      }
    }
    // Only the excess beyond its standard error counts.
    return Math.sqrt(squares / count / (1 + Math.sqrt(2 / count)));
  }
}
