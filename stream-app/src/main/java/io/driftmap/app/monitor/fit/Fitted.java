package io.driftmap.app.monitor.fit;

import io.driftmap.app.monitor.features.ResponseScale;
import io.driftmap.app.monitor.window.Window;
import io.driftmap.schemas.Fit;
import io.driftmap.schemas.SelectionChanged;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.graph.Place;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One window's fit at each quantile, and the changes of scope that it brought.
 *
 * @param readings how many were fitted
 * @param faults the terms that were left out, and that the operator should know of
 */
public record Fitted(
    List<FieldFit> fits,
    int readings,
    List<SelectionChanged> changes,
    List<TermFault> faults,
    ResponseScale scale) {

  /** The fits as messages, with every sensor of the window, the suspect ones too. */
  public List<Fit> publish(String network, Window window) {
    Map<String, Place> latest = new HashMap<>();
    for (int row = window.size() - 1; row >= 0; row--) {
      if (!latest.containsKey(window.sensor(row))) {
        latest.put(window.sensor(row), new Place(window.x(row), window.y(row)));
      }
    }
    FitMessage message =
        new FitMessage(
            network,
            Instant.ofEpochMilli(window.endMs()),
            readings,
            window.geographic(),
            new TreeMap<>(latest));
    return fits.stream().map(fit -> message.of(fit, scale)).toList();
  }
}
