package io.driftmap.app.monitor.response.refit;

import io.driftmap.app.monitor.response.change.Change;
import io.driftmap.app.monitor.response.change.Rows;
import io.driftmap.app.monitor.response.network.SensorGraph;
import io.driftmap.app.monitor.response.reference.Reference;
import io.driftmap.app.monitor.response.regression.Robust;
import io.driftmap.app.monitor.response.scan.Channel;
import io.driftmap.app.monitor.response.scan.EffectScale;
import io.driftmap.app.monitor.response.scan.History;
import io.driftmap.app.monitor.response.scan.Scan;
import io.driftmap.app.monitor.response.whitening.Residuals;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A change's figures, from quantile refits of its one coefficient at its sensors, before its onset
 * and after. The rest of the model stays at the reference, since a few steps cannot determine it.
 *
 * <p>The change at quantile τ is that at the median, plus what the gap between the two fits has
 * gained. It shows there if it is over two standard errors, of which the gap's is √(τ(1 − τ)) /
 * φ(z_τ) × scale / √Σx² on each side (Koenker, 2005, section 3.2).
 */
public final class Refits {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private final Reference reference;
  private final History history;
  private final Scan scan;
  private final EffectScale effects;
  private final List<Double> quantiles;

  /** A coefficient before the change, and the change and its standard error, at one quantile. */
  private record Refitted(double quantile, double before, double size, double error) {}

  public Refits(
      Reference reference,
      History history,
      Scan scan,
      EffectScale effects,
      List<Double> quantiles) {
    this.reference = reference;
    this.history = history;
    this.scan = scan;
    this.effects = effects;
    this.quantiles = quantiles;
  }

  /** As the change stands now, at this share of its estimated size. */
  public Estimate of(Change change, double share) {
    SensorGraph graph = history.graph();
    BitSet members = change.members(graph);
    long latest = change.points.stream().mapToLong(point -> point.onset).max().orElse(change.onset);
    int steps = Math.max(1, history.since(change.stands() ? latest : change.end));
    double size = share * change.size;
    List<Refitted> fits;
    if (change.channel.kind() == Channel.Kind.SPREAD) {
      double before = reference.noise();
      fits =
          List.of(
              new Refitted(0.5, before, before * StrictMath.expm1(size), before * change.error));
    } else {
      int term = change.channel.term();
      double centre =
          change.channel.isSlope()
              ? members.stream().mapToDouble(at -> reference.slope(term, at)).average().orElse(0)
              : level(members, share == 1 || !change.stands() ? steps : 1)
                  - (change.stands() && change.channel.isLevel() ? size : 0);
      Rows after = rows(term, members, 0, steps);
      Rows before = rows(term, members, history.since(change.onset), history.size());
      fits =
          quantiles.stream()
              .map(quantile -> refit(change, size, quantile, centre, before, after))
              .toList();
    }
    Comparator<Refitted> central = Comparator.comparingDouble(fit -> Math.abs(fit.quantile - 0.5));
    Refitted lead =
        fits.stream()
            .min(
                change.channel.isCoefficient()
                    ? central
                    : Comparator.comparingDouble(fit -> -Math.abs(fit.size)))
            .orElseThrow();
    return new Estimate(
        change.channel,
        change.onset,
        isGradual(change, members, latest),
        lead.quantile,
        fits.stream()
            .filter(
                fit ->
                    fit.equals(lead)
                        || fit.size * change.sign() * side(change, fit.quantile) > 2 * fit.error)
            .map(Refitted::quantile)
            .toList(),
        lead.before,
        lead.before + lead.size,
        lead.error,
        effects.of(
            change.channel.kind() == Channel.Kind.SPREAD
                ? change.channel
                : new Channel(Channel.Kind.COEFFICIENT, change.channel.term()),
            change.channel.kind() == Channel.Kind.SPREAD ? size : lead.size),
        size,
        members.stream().mapToObj(graph::id).sorted().toList());
  }

  private Refitted refit(
      Change change, double size, double quantile, double centre, Rows before, Rows after) {
    double z = NORMAL.inverseCumulativeProbability(quantile);
    boolean known = before.information() > 0;
    double gap =
        known
            ? before.fit(quantile) - before.fit(0.5)
            : (change.channel.isSlope() ? 0 : z * reference.noise());
    if (!change.channel.isCoefficient()) {
      // A tail's change stretches the residuals on its side of the median.
      double stretched = quantile != 0.5 && change.channel.covers(z) ? z * reference.noise() : 0;
      return new Refitted(
          quantile,
          centre + z * reference.noise(),
          stretched * StrictMath.expm1(size),
          Math.abs(stretched) * StrictMath.exp(size) * change.error);
    }
    double deviation =
        quantile == 0.5
            ? 0
            : Math.sqrt(quantile * (1 - quantile)) / NORMAL.density(z) * reference.noise();
    double variance =
        deviation
            * deviation
            * (1 / Math.max(1e-9, after.information()) + (known ? 1 / before.information() : 0));
    double gained = after.information() > 0 ? after.fit(quantile) - after.fit(0.5) - gap : 0;
    // A gain within its own error is noise, and would blur a shift that all quantiles share.
    gained = gained * gained > 4 * variance ? gained : 0;
    return new Refitted(
        quantile, centre + gap, size + gained, Math.sqrt(change.error * change.error + variance));
  }

  /** A lower tail that grows moves its quantiles down. */
  private static double side(Change change, double quantile) {
    return change.channel.isCoefficient() ? 1 : Math.signum(quantile - 0.5);
  }

  /** The median level of these sensors over the latest steps at which they reported. */
  private double level(BitSet members, int steps) {
    DoubleStream.Builder residuals = DoubleStream.builder();
    double sum = 0;
    int count = 0;
    for (int back = 0; back < history.size() && (back < steps || count == 0); back++) {
      Residuals step = history.residuals(back);
      for (int at : members.stream().filter(step::has).toArray()) {
        residuals.add(step.residuals()[at]);
        sum += step.values()[0][at] - step.residuals()[at];
        count++;
      }
    }
    return sum / Math.max(1, count) + Robust.centre(residuals.build().toArray());
  }

  /** The residuals from so many steps back up to so many, without each step's weather. */
  private Rows rows(int term, BitSet members, int from, int until) {
    Rows rows = new Rows();
    for (int back = from; back < until; back++) {
      Residuals step = history.residuals(back);
      double median =
          OrderStatistics.median(
              IntStream.range(0, step.sensors())
                  .filter(step::counts)
                  .mapToDouble(at -> step.residuals()[at])
                  .toArray());
      members.stream()
          .filter(step::counts)
          .forEach(at -> rows.add(step.residuals()[at] - median, step.centred(term, at)));
    }
    return rows;
  }

  /** It is if it went on growing, took long to show, or its later half is clearly the larger. */
  private boolean isGradual(Change change, BitSet members, long latest) {
    int half = history.since(change.onset) / 2;
    return latest - change.onset >= History.HEAD_STEPS / 4
        || change.duration > History.HEAD_STEPS
        || (half >= 4 && change.sign() * scan.test(change.channel, half, members).z() > 2);
  }
}
