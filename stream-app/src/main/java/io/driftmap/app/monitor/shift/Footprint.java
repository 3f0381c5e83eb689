package io.driftmap.app.monitor.shift;

import io.driftmap.app.monitor.panel.Roster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds which stations a shift covers. For a given size the likeliest set, under a prior that
 * favours short borders, is a minimum cut; set and size are then estimated in turn.
 */
final class Footprint {
  /** The log prior odds against each edge on the border. */
  private static final double BORDER = 0.35;

  /** The log likelihood that a region needs over the whole network, or a patch over none. */
  private static final double MARGIN = 5;

  private static final double NEARLY_ALL = 0.9;
  private static final int ROUNDS = 4;

  private final Roster roster;
  private final double[] scores;
  private final double[] information;
  private final double[] shared;

  /** A set of stations, with the log posterior odds of a shift there, and what its border cost. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Choice(boolean[] members, double size, double gain, double border) {}

  Footprint(Roster roster, Evidence evidence, Weights weights) {
    this.roster = roster;
    this.scores = combine(evidence.scores, weights);
    this.information = combine(evidence.information, weights);
    this.shared = Arrays.stream(evidence.shared).map(value -> weights.sum(0, value)).toArray();
  }

  /** The best set that can be reached from this one; the whole network if that does as well. */
  Choice from(boolean[] start) {
    Choice best = weigh(start);
    // The start may hold only part of the shift; and across a border, a rise on one side looks
    // like a fall on the other.
    for (double size : new double[] {best.size(), 2.5 * best.size(), -2 * best.size()}) {
      Choice found = climb(size);
      best = found.size() != 0 && found.gain() > best.gain() ? found : best;
    }
    boolean[] all = new boolean[start.length];
    Arrays.fill(all, true);
    Choice whole = weigh(all);
    boolean nearlyAll = count(best.members()) >= NEARLY_ALL * all.length;
    boolean rivals = whole.size() * best.size() > 0 && whole.gain() >= best.gain() - MARGIN;
    return nearlyAll || rivals ? whole : best;
  }

  /** The member that argues most for the shift. */
  int loudest(Choice choice) {
    int loudest = -1;
    for (int at = 0; at < scores.length; at++) {
      if (choice.members()[at]
          && (loudest < 0 || (scores[at] - scores[loudest]) * choice.size() > 0)) {
        loudest = at;
      }
    }
    return loudest;
  }

  static int count(boolean[] members) {
    int count = 0;
    for (boolean member : members) {
      count += member ? 1 : 0;
    }
    return count;
  }

  private Choice climb(double size) {
    Choice best = weigh(patches(cut(size), size));
    for (int round = 1; round < ROUNDS && best.size() != 0; round++) {
      Choice next = weigh(patches(cut(best.size()), best.size()));
      if (next.gain() <= best.gain()) {
        break;
      }
      best = next;
    }
    return best;
  }

  private Choice weigh(boolean[] members) {
    double score = 0;
    double precision = 0;
    double border = 0;
    for (int at = 0; at < members.length; at++) {
      if (members[at]) {
        score += scores[at];
        precision += information[at];
        for (int edge : roster.edgesAt(at)) {
          boolean inside = members[roster.across(edge, at)];
          precision -= inside ? shared[edge] : 0;
          border += inside ? 0 : BORDER;
        }
      }
    }
    double size = precision > 0 ? score / precision : 0;
    return new Choice(members, size, size * score / 2 - border, border);
  }

  private boolean[] cut(double size) {
    double[] gains = new double[scores.length];
    double[] costs = new double[shared.length];
    Arrays.setAll(gains, at -> size * scores[at] - size * size * information[at] / 2);
    for (int edge = 0; edge < costs.length; edge++) {
      // A bonus for two members is half a bonus for each, less that half if they are parted.
      double half = size * size * shared[edge] / 2;
      gains[roster.from(edge)] += half;
      gains[roster.to(edge)] += half;
      costs[edge] = Math.max(0, half + BORDER);
    }
    return MinimumCut.choose(roster, gains, costs);
  }

  /** Keeps the connected patches that would be worth telling by themselves. */
  private boolean[] patches(boolean[] chosen, double size) {
    boolean[] kept = new boolean[chosen.length];
    boolean[] seen = new boolean[chosen.length];
    for (int first = 0; first < chosen.length; first++) {
      if (!chosen[first] || seen[first]) {
        continue;
      }
      List<Integer> patch = new ArrayList<>(List.of(first));
      seen[first] = true;
      double gain = 0;
      for (int next = 0; next < patch.size(); next++) {
        int at = patch.get(next);
        gain += size * scores[at] - size * size * information[at] / 2;
        for (int edge : roster.edgesAt(at)) {
          int other = roster.across(edge, at);
          gain += chosen[other] ? size * size * shared[edge] / 2 : -BORDER;
          if (chosen[other] && !seen[other]) {
            seen[other] = true;
            patch.add(other);
          }
        }
      }
      if (gain > MARGIN && patch.size() > 1) {
        patch.forEach(at -> kept[at] = true);
      }
    }
    return kept;
  }

  private static double[] combine(double[][] byKind, Weights weights) {
    double[] sums = new double[byKind[0].length];
    Arrays.setAll(
        sums, at -> weights.sum(byKind[Evidence.LEVEL][at], byKind[Evidence.CONTRAST][at]));
    return sums;
  }
}
