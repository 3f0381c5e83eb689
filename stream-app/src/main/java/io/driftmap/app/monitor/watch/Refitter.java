package io.driftmap.app.monitor.watch;

import io.driftmap.app.config.Config;
import io.driftmap.app.monitor.memory.MemoryReader;
import io.driftmap.app.monitor.memory.MemoryWriter;
import io.driftmap.app.monitor.panel.Panel;
import io.driftmap.app.monitor.panel.Terms;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.SelectionChanged;
import io.driftmap.solver.field.Readings;
import io.driftmap.solver.field.RollingFit;
import io.driftmap.solver.graph.Place;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fits each window from the last one's fit, with the scope that has been announced. */
final class Refitter {
  /** Cross-validation runs again after this many refits. */
  private static final int RETUNE_EVERY = 1000;

  /** A window with under this share of the usual readings says nothing of scope. */
  private static final double THIN = 0.5;

  private static final double READINGS_MEMORY = 100;

  private final Terms terms;
  private final RollingFit rolling;
  private final Scopes scopes;
  private int refits;
  private double usualReadings;

  private Refitter(Config config, Terms terms, RollingFit rolling) {
    this.terms = terms;
    this.rolling = rolling;
    this.scopes = new Scopes(config, rolling.evidence(0).size());
  }

  /** Takes centres, scales and penalties from this window. */
  static Refitter start(Config config, Terms terms, Window window) {
    Readings readings = readings(terms, window, null);
    Refitter refitter =
        new Refitter(config, terms, RollingFit.start(config.model().fieldModel(), readings));
    refitter.usualReadings = readings.size();
    return refitter;
  }

  Terms terms() {
    return terms;
  }

  void shiftedInRegion(String term) {
    scopes.prime(rolling, term);
  }

  /** Fits a window that is not yet full, and announces nothing. */
  Fitted sketch(Window window) {
    Readings readings = readings(terms, window, null);
    return new Fitted(rolling.refit(readings, scopes.local(rolling)), readings.size());
  }

  /** Fits the readings that the panel trusts, and tells of any change of scope. */
  Fitted refit(Window window, Panel panel, boolean mustDecide, Consumer<SelectionChanged> changes) {
    Readings readings = readings(terms, window, panel);
    if (refits >= RETUNE_EVERY) {
      rolling.retune(readings);
      refits = 0;
    }
    List<Set<String>> local = scopes.local(rolling);
    rolling.refit(readings, local);
    refits++;
    usualReadings += (readings.size() - usualReadings) / READINGS_MEMORY;
    if (readings.size() >= THIN * usualReadings) {
      List<SelectionChanged> turns = scopes.update(rolling, mustDecide);
      turns.forEach(changes);
      if (!turns.isEmpty() && !scopes.local(rolling).equals(local)) {
        rolling.refit(readings, scopes.local(rolling));
      }
    }
    return new Fitted(rolling.fits(), readings.size());
  }

  private static Readings readings(Terms terms, Window window, @Nullable Panel panel) {
    Readings.Builder readings = Readings.builder(window.geometry(), terms.names());
    double[] values = new double[terms.names().size()];
    for (int row = 0; row < window.size(); row++) {
      String sensor = window.sensor(row);
      long time = window.time(row);
      if (terms.read(window, row, values) && (panel == null || panel.trusts(sensor, time))) {
        readings.add(
            sensor, new Place(window.x(row), window.y(row)), time, window.response(row), values);
      }
    }
    return readings.build();
  }

  void save(MemoryWriter out) {
    terms.save(out);
    out.bytes(rolling.save());
    scopes.save(out);
    out.count(refits);
    out.number(usualReadings);
  }

  static Refitter restore(Config config, MemoryReader in) {
    Refitter refitter =
        new Refitter(
            config,
            Terms.restore(config.model().terms(), in),
            RollingFit.restore(config.model().fieldModel(), in.bytes()));
    in.require(refitter.terms.names().equals(refitter.rolling.terms()));
    refitter.scopes.load(in);
    refitter.refits = in.count();
    refitter.usualReadings = in.number();
    return refitter;
  }
}
