package io.driftmap.app.monitor.watch;

import io.driftmap.app.monitor.panel.Prior;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.Location;
import io.driftmap.schemas.Scope;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.TermEstimate;
import io.driftmap.solver.graph.Place;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One window's fits, as the detectors start from them and as they are published. */
record Fitted(List<FieldFit> fits, int readings) implements Prior {

  @Override
  public double[] centres() {
    return fits.get(0).terms().stream().mapToDouble(TermEstimate::centre).toArray();
  }

  @Override
  public double[] scales() {
    return fits.get(0).terms().stream().mapToDouble(TermEstimate::scale).toArray();
  }

  @Override
  public double[] coefficients(double quantile, Place place) {
    FieldFit nearest =
        fits.stream()
            .min(Comparator.comparingDouble(fit -> Math.abs(fit.quantile() - quantile)))
            .orElseThrow();
    return nearest.terms().stream()
        .mapToDouble(t -> nearest.coefficient(t.name(), place))
        .toArray();
  }

  /** The fits as messages, with every sensor of the window, the suspect ones too. */
  List<Fit> publish(String network, Window window) {
    Map<String, Integer> latest = new HashMap<>();
    for (int row = window.size() - 1; row >= 0; row--) {
      latest.putIfAbsent(window.sensor(row), row);
    }
    Map<String, Integer> ordered = new TreeMap<>(latest);
    return fits.stream().map(fit -> publish(fit, network, window, ordered)).toList();
  }

  private Fit publish(FieldFit fit, String network, Window window, Map<String, Integer> rows) {
    List<TermEstimate> local = fit.terms().stream().filter(TermEstimate::local).toList();
    List<Fit.Sensor> sensors = new ArrayList<>();
    rows.forEach(
        (id, row) -> {
          Place place = new Place(window.x(row), window.y(row));
          List<Double> coefficients = new ArrayList<>(local.size());
          local.forEach(term -> coefficients.add(fit.coefficient(term.name(), place)));
          Location location = new Location(place.x(), place.y(), window.geographic());
          sensors.add(new Fit.Sensor(id, location, coefficients));
        });
    return new Fit(
        network,
        fit.quantile(),
        Instant.ofEpochMilli(window.end()),
        readings,
        fit.objective(),
        fit.converged(),
        fit.iterations(),
        fit.residualScale(),
        fit.terms().stream().map(Fitted::publish).toList(),
        sensors);
  }

  private static Fit.Term publish(TermEstimate term) {
    Scope scope = term.local() ? Scope.LOCAL : Scope.GLOBAL;
    return new Fit.Term(term.name(), scope, term.value(), term.standardError(), term.centre());
  }
}
