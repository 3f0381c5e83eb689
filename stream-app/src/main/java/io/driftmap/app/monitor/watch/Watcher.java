package io.driftmap.app.monitor.watch;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.app.monitor.panel.Cadence;
import io.driftmap.app.monitor.panel.Terms;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.Event;
import io.driftmap.schemas.EventData;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.StatusChanged.State;
import io.driftmap.solver.field.UnfittableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is remembered about one network but its readings. Given the same windows it gives
 * the same fits and events, whether or not it was saved and restored in between.
 */
public final class Watcher {
  private static final int VERSION = 1;

  /** A network is starved after this many of its usual intervals without a reading. */
  private static final int EMPTY_BEATS = 6;

  private final Config config;
  private final String network;
  private final long hop;
  private final Status status;
  private final List<EventData> raised = new ArrayList<>();
  private @Nullable Refitter refitter;
  private @Nullable Vigil vigil;

  /** Until the first full window: how many readings the present tuning was made from. */
  private int tunedOn;

  /** For how many hops in a row the window's terms or coordinates have not been the model's. */
  private int strange;

  private Watcher(Config config, String network) {
    this.config = config;
    this.network = network;
    this.hop = config.window().hop().toMillis();
    this.status = new Status(network);
  }

  /** A watcher that knows nothing yet. */
  public static Watcher start(Config config, String network) {
    return new Watcher(config, network);
  }

  /**
   * Carries on from {@link #save}, under the same model and window. The alert settings may differ.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or from a later release
   */
  public static Watcher restore(Config config, String network, byte[] saved) {
    MemoryReader in = new MemoryReader(saved);
    int version = in.count();
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the stored detector state has format "
              + version
              + ", and this release reads "
              + VERSION);
    }
    Watcher watcher = new Watcher(config, network);
    watcher.status.load(in);
    watcher.tunedOn = in.count();
    watcher.strange = in.count();
    if (in.flag()) {
      Refitter refitter = Refitter.restore(config, in);
      watcher.refitter = refitter;
      watcher.vigil = in.flag() ? Vigil.restore(config, refitter, in) : null;
    }
    in.end();
    return watcher;
  }

  /** The whole state. For a large network it exceeds a Kafka record. */
  public byte[] save() {
    MemoryWriter out = new MemoryWriter();
    out.count(VERSION);
    status.save(out);
    out.count(tunedOn);
    out.count(strange);
    out.flag(refitter != null);
    if (refitter != null) {
      refitter.save(out);
      out.flag(vigil != null);
      if (vigil != null) {
        vigil.save(out);
      }
    }
    return out.toBytes();
  }

  /** Refits and examines a closed window. Readings that cannot be fitted give a status event. */
  public HopReport close(Window window) {
    raised.clear();
    List<Fit> fits = List.of();
    long patience = EMPTY_BEATS * (vigil == null ? window.end() - window.start() : vigil.beat());
    if (window.firstRowFrom(window.end() - patience) == window.size()) {
      become(State.STARVED, "silence", silence(window));
    } else {
      try {
        Fitted fitted = fit(window);
        fits = fitted == null ? fits : analysed(fitted.publish(network, window), window);
      } catch (UnfittableException e) {
        boolean few = e.kind() == UnfittableException.Kind.TOO_FEW_READINGS;
        State state = few ? State.STARVED : State.FAILING;
        become(
            vigil == null && !full(window) ? State.WARMING : state,
            e.kind() + " " + e.terms(),
            "the window cannot be fitted: " + e.getMessage());
      }
    }
    return report(window.end(), fits);
  }

  /** Says that the network has fallen silent, unless that is known. */
  public HopReport silent(long hopEnd, String reason) {
    raised.clear();
    become(State.STARVED, "silence", reason);
    return report(hopEnd, List.of());
  }

  /** Says that a hop could not be closed, unless the last could not either. */
  public HopReport failed(long hopEnd, String reason) {
    raised.clear();
    become(State.FAILING, "error", reason);
    return report(hopEnd, List.of());
  }

  /** Repeats the present state, with something that the operator should know. */
  public HopReport announce(long hopEnd, String reason) {
    raised.clear();
    raised.add(status.restate(reason));
    return report(hopEnd, List.of());
  }

  private @Nullable Fitted fit(Window window) {
    Terms terms = Terms.of(config.model().terms(), window);
    if (!terms.unwieldy().isEmpty()) {
      become(
          State.FAILING,
          "levels",
          String.join(", ", terms.unwieldy())
              + (" holds over " + Terms.MOST_LEVELS + " different texts;")
              + " send its values as numbers, or remove it from the model");
      return null;
    }
    forgetIfOutdated(window, terms);
    if (vigil == null) {
      boolean full = full(window);
      if (full
          || refitter == null
          || window.size() >= 2 * tunedOn
          || !refitter.terms().names().equals(terms.names())) {
        refitter = Refitter.start(config, terms, window);
        tunedOn = window.size();
      }
      if (!full) {
        Fitted sketch = refitter.sketch(window);
        reportProgress(null);
        return sketch;
      }
      vigil = Vigil.start(config, refitter, window);
    }
    List<EventData> found = new ArrayList<>();
    Fitted fitted = vigil.close(window, found::add);
    reportProgress(vigil);
    raised.addAll(found);
    return fitted;
  }

  /** Runs the further analyses that are due, and adds their results to the first fit. */
  private List<Fit> analysed(List<Fit> fits, Window window) {
    List<Fit> all = new ArrayList<>(fits);
    if (vigil != null) {
      vigil
          .analyst()
          .close(window, raised::add)
          .ifPresent(json -> all.set(0, fits.get(0).withAnalyses(json)));
    }
    return all;
  }

  /** Starts again once a text column has had other levels for a whole window. */
  private void forgetIfOutdated(Window window, Terms terms) {
    if (vigil == null) {
      return;
    }
    boolean same = vigil.refitter().terms().names().equals(terms.names());
    strange = same ? 0 : strange + 1;
    if (strange * hop >= window.end() - window.start() || vigil.geometry() != window.geometry()) {
      vigil = null;
      refitter = null;
      strange = 0;
      become(
          State.WARMING,
          "restart",
          "it starts again, because its coordinates or the levels of a text column changed");
    }
  }

  private void reportProgress(@Nullable Vigil watch) {
    if (watch != null && watch.warm()) {
      become(State.MONITORING, "full", "alerts are at full sensitivity");
    } else if (watch != null && watch.alerts()) {
      become(
          State.MONITORING,
          "early",
          "large shifts are told now, and full sensitivity comes "
              + (WarmUp.FULL + " hops after the first full window"));
    } else if (watch != null && watch.lacksRegulars()) {
      become(
          State.STARVED,
          "regulars",
          "no sensor has reported ten times from one place, which finding shifts needs;"
              + " check that readings carry their sensor's id");
    } else {
      become(
          State.WARMING,
          "learning",
          "it is learning what is normal, and alerts begin after one window and "
              + (WarmUp.FIRST_ALERT + " hops"));
    }
  }

  /** Whether readings reach back to the window's first beat; a stray early one does not count. */
  private boolean full(Window window) {
    long beat = Cadence.of(window, hop).beat();
    long beats = (window.end() - window.start()) / beat;
    return window.time((int) (window.size() / (8 * beats))) < window.start() + beat;
  }

  private static String silence(Window window) {
    return window.size() == 0
        ? "its window holds no complete reading"
        : "no complete reading has come since "
            + Instant.ofEpochMilli(window.time(window.size() - 1));
  }

  private void become(State state, String cause, String reason) {
    status.become(state, cause, reason).ifPresent(raised::add);
  }

  private HopReport report(long hopEnd, List<Fit> fits) {
    Instant time = Instant.ofEpochMilli(hopEnd);
    return new HopReport(
        raised.stream().map(data -> Event.of(config.name(), network, time, data)).toList(), fits);
  }
}
