package io.driftmap.app.monitor.watch;

import io.driftmap.app.monitor.panel.Prior;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.Fit;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.TermEstimate;
import io.driftmap.solver.graph.Place;
import java.time.Instant;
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
    Map<String, Place> latest = new HashMap<>();
    for (int row = window.size() - 1; row >= 0; row--) {
      if (!latest.containsKey(window.sensor(row))) {
        latest.put(window.sensor(row), new Place(window.x(row), window.y(row)));
      }
    }
    FitMessage message =
        new FitMessage(
            network,
            Instant.ofEpochMilli(window.end()),
            readings,
            window.geographic(),
            new TreeMap<>(latest));
    return fits.stream().map(message::of).toList();
  }
}
