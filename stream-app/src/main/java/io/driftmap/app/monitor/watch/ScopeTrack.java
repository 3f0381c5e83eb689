package io.driftmap.app.monitor.watch;

import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.schemas.Scope;

/**
 * One term's scope at one quantile, with hysteresis in evidence, in size and in time. Successive
 * windows share nearly all their readings, so a view must hold for part of a window to count.
 */
final class ScopeTrack {
  /** In multiples of minEffect: a field's spread that is worth a map, and one that is not. */
  private static final double LARGE = 0.8;

  private static final double SMALL = 0.5;

  /** In standard deviations: evidence that is next to none, and some. */
  private static final double NONE = 2;

  private static final double SOME = 3;

  /** The running means remember this many windows. */
  private static final int MEMORY = 4;

  private Scope scope = Scope.UNKNOWN;

  /** The hops for which the other scope has looked right, less three for each that it has not. */
  private int doubt;

  /** For this many more hops, a regional shift that was told stands in for most of the evidence. */
  private int primed;

  private int hops;
  private double usualSize;
  private double usualZ;

  /**
   * What one window says. Sizes are in residual scales per standard deviation of the term.
   *
   * @param selected the model's own verdict on this window alone
   */
  record View(double z, double size, double error, boolean selected) {}

  /**
   * The bars that a view must pass.
   *
   * @param window in hops
   * @param byPenalty whether the user fixed the penalty, whose verdict then stands alone
   */
  record Bars(double z, double minEffect, int window, boolean byPenalty) {}

  Scope scope() {
    return scope;
  }

  void prime(Bars bars) {
    primed = 2 * bars.window();
  }

  /** Takes in a view, and gives the scope that the term should now have. */
  Scope observe(View view, Bars bars, boolean mustDecide) {
    boolean contrary = scope == Scope.LOCAL ? looksGlobal(view, bars) : looksLocal(view, bars);
    doubt = contrary ? doubt + 1 : Math.max(0, doubt - 3);
    primed = Math.max(0, primed - 1);
    hops = Math.min(hops + 1, MEMORY * Math.max(bars.window(), 25));
    usualSize += (view.size() - usualSize) / hops;
    usualZ += (view.z() - usualZ) / hops;
    return switch (scope) {
      case UNKNOWN -> first(view, bars, mustDecide);
      case GLOBAL -> doubt >= Math.max(4, bars.window() / 8) ? Scope.LOCAL : scope;
      case LOCAL -> doubt >= Math.max(24, bars.window()) ? Scope.GLOBAL : scope;
    };
  }

  /** Whether to go along with another quantile's turn, so that one change gives one event. */
  boolean leans(Scope to, View view, Bars bars) {
    if (scope == Scope.UNKNOWN || bars.byPenalty()) {
      return scope != Scope.UNKNOWN && view.selected() == (to == Scope.LOCAL);
    }
    return to == Scope.LOCAL ? view.z() > 1 && view.size() > SMALL * bars.minEffect() : doubt > 0;
  }

  void turn(Scope to, View view) {
    if (scope != Scope.UNKNOWN) {
      hops = 1;
      usualSize = view.size();
      usualZ = view.z();
    }
    scope = to;
    doubt = 0;
    primed = 0;
  }

  private Scope first(View view, Bars bars, boolean mustDecide) {
    if (bars.byPenalty()) {
      return view.selected() ? Scope.LOCAL : Scope.GLOBAL;
    }
    if (mustDecide) {
      boolean local = usualZ >= SOME && usualSize >= LARGE * bars.minEffect();
      return local ? Scope.LOCAL : Scope.GLOBAL;
    }
    if (view.z() >= bars.z() && view.size() - 2 * view.error() >= bars.minEffect()) {
      return Scope.LOCAL;
    }
    return view.z() < NONE && view.size() < SMALL * bars.minEffect() ? Scope.GLOBAL : scope;
  }

  private boolean looksLocal(View view, Bars bars) {
    if (bars.byPenalty()) {
      return view.selected();
    }
    double least = LARGE * bars.minEffect();
    // A term that has always hovered near the bar must rise clearly, or sit clearly above it.
    boolean rose = view.size() - 2 * view.error() >= Math.max(least, 1.25 * usualSize);
    boolean stays = hops >= 2 * bars.window() && usualZ >= bars.z() && usualSize >= 1.5 * least;
    return view.z() >= (primed > 0 ? NONE : bars.z()) && (rose || stays);
  }

  private boolean looksGlobal(View view, Bars bars) {
    if (bars.byPenalty()) {
      return !view.selected();
    }
    boolean small = view.size() < SMALL * bars.minEffect();
    return view.size() < 0.6 * usualSize ? small || view.z() < NONE : small && view.z() < NONE;
  }

  void save(MemoryWriter out) {
    out.text(scope.name());
    out.count(doubt);
    out.count(primed);
    out.count(hops);
    out.number(usualSize);
    out.number(usualZ);
  }

  void load(MemoryReader in) {
    scope = in.choice(Scope.class);
    doubt = in.count();
    primed = in.count();
    hops = in.count();
    usualSize = in.number();
    usualZ = in.number();
  }
}
