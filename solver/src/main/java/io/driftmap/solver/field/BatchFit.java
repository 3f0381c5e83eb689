package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import java.util.List;

/** One fit from nothing: the graph, then tuning and solving at each quantile. */
final class BatchFit {
  private static final double TUNING_SHARE = 0.85;

  private final Progress progress;
  private final double[] done;

  private BatchFit(Progress progress, int quantiles) {
    this.progress = progress;
    done = new double[quantiles];
  }

  static List<FieldFit> run(FieldModel model, Readings readings, Progress progress) {
    model.requireCandidatesIn(readings);
    progress.update("graph", 0);
    return UnfittableException.guard(
        () -> {
          Frame frame = Frame.of(model, readings);
          int k = Tuner.neighbours(frame);
          Smoothness smoothness = Smoothness.of(model, frame.sites(), k);
          BatchFit batch = new BatchFit(progress, model.quantiles.size());
          return Parallel.map(model.quantiles.size(), q -> batch.fit(frame, k, smoothness, q));
        });
  }

  private FieldFit fit(Frame frame, int k, Smoothness smoothness, int q) {
    Problem global = frame.problem(smoothness, q);
    Tuned tuned = Tuner.tune(frame, k, global, share -> report("tuning", q, TUNING_SHARE * share));
    report("solving", q, TUNING_SHARE);
    FieldFit fit = FieldFit.solve(frame, k, tuned, false);
    report("solving", q, 1);
    return fit;
  }

  private synchronized void report(String stage, int q, double share) {
    done[q] = Math.max(done[q], share);
    progress.update(stage, Vectors.sum(done) / done.length);
  }
}
