package io.driftmap.app.fit;

import io.driftmap.app.config.InputException;
import io.driftmap.schemas.Observation;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.Progress;
import io.driftmap.solver.field.UnfittableException;
import java.util.List;
import java.util.Optional;

/**
 * A dataset's fit at each quantile.
 *
 * @param seconds for the graph, tuning and solving of all the quantiles, which run side by side
 */
public record FitResult(Dataset data, List<FieldFit> fits, double seconds) {

  /**
   * Fits the dataset's model.
   *
   * @throws InputException if the rows cannot determine it
   */
  public static FitResult of(Dataset data, Progress progress) {
    long start = System.nanoTime();
    try {
      List<FieldFit> fits = data.model().fieldModel().fit(data.readings(), progress);
      return new FitResult(data, fits, (System.nanoTime() - start) / 1e9);
    } catch (UnfittableException e) {
      throw new InputException("cannot fit " + data.model().response() + ": " + e.getMessage(), e);
    }
  }

  /** A row's quantiles, which never cross, unless it lacks a term or has a new level. */
  Optional<double[]> predict(Observation row) {
    return data.values(row).map(values -> FieldFit.predictAll(fits, data.place(row), values));
  }
}
