package io.driftmap.app.monitor.watch;

import static io.driftmap.app.monitor.watch.WarmUp.FIRST_ALERT;
import static io.driftmap.app.monitor.watch.WarmUp.FULL;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.analysis.Analyst;
import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.shift.Finding;
import io.driftmap.app.monitor.shift.Sensitivity;
import io.driftmap.app.monitor.shift.ShiftDetector;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.EventData;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.graph.Geometry;
import java.util.function.Consumer;

/** The watch over a network from its first full window on: a refit and the detectors, each hop. */
final class Vigil {
  /** However short the window, the noise must have been seen for this many beats. */
  private static final int LEAST_SCORED = 12;

  private static final double FIRST_WIDENING = 0.5;

  private final Config config;
  private final Refitter refitter;
  private final Panel panel;
  private final ShiftDetector detector;
  private final Analyst analyst;
  private int beats;

  private Vigil(Config config, Refitter refitter, Panel panel) {
    this.config = config;
    this.refitter = refitter;
    this.panel = panel;
    this.analyst = new Analyst(config, refitter.terms(), panel);
    this.detector =
        new ShiftDetector(
            panel,
            new Sensitivity(
                config.model().quantiles(),
                (double) config.alerts().falseAlarmEvery(),
                config.alerts().minEffect()));
  }

  /** Takes the noise's measure from the first full window, which must then be closed. */
  static Vigil start(Config config, Refitter refitter, Window window) {
    long hop = config.window().hop().toMillis();
    Fitted first = refitter.sketch(window);
    return new Vigil(
        config,
        refitter,
        Panel.of(window, hop, refitter.terms(), config.model().quantiles(), first));
  }

  Analyst analyst() {
    return analyst;
  }

  Refitter refitter() {
    return refitter;
  }

  /** The usual time between a sensor's readings, or the hop if that is longer. */
  long beat() {
    return panel.cadence().beat();
  }

  Geometry geometry() {
    return panel.roster().geometry();
  }

  boolean alerts() {
    return beats > FIRST_ALERT && detector.beats() >= LEAST_SCORED;
  }

  boolean warm() {
    return beats > FULL && alerts();
  }

  /** Whether the wait is over and still no sensor has reported often enough to be scored. */
  boolean lacksRegulars() {
    return beats > FIRST_ALERT && detector.beats() == 0;
  }

  Fitted close(Window window, Consumer<EventData> events) {
    Fitted fitted = refitter.refit(window, panel, beats >= FIRST_ALERT, events::accept);
    String response = config.model().response();
    if (detector.score(window, fitted, verdict -> events.accept(Wording.of(verdict, response)))) {
      beats = Math.min(beats + 1, FULL + 1);
      if (alerts()) {
        double youth = (FULL + 1.0 - beats) / (FULL - FIRST_ALERT);
        detector
            .inspect(window, fitted, 1 + FIRST_WIDENING * youth)
            .ifPresent(found -> events.accept(tell(found)));
      }
    }
    return fitted;
  }

  private EventData tell(Finding finding) {
    String term =
        finding.term() == 0
            ? FieldModel.INTERCEPT
            : refitter.terms().names().get(finding.term() - 1);
    if (finding.stations().size() < panel.roster().size()) {
      refitter.shiftedInRegion(term);
    }
    return Wording.of(finding, term, config.model().response(), panel.roster());
  }

  /** Writes all but the refitter. */
  void save(MemoryWriter out) {
    panel.save(out);
    detector.save(out);
    out.count(beats);
    analyst.save(out);
  }

  static Vigil restore(Config config, Refitter refitter, MemoryReader in) {
    long hop = config.window().hop().toMillis();
    Panel panel = Panel.restore(hop, refitter.terms(), config.model().quantiles(), in);
    Vigil vigil = new Vigil(config, refitter, panel);
    vigil.detector.load(in);
    vigil.beats = in.count();
    vigil.analyst.load(in);
    return vigil;
  }
}
