package io.driftmap.solver.field;

import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.CheckLoss;
import java.util.Arrays;
import java.util.List;

/** Fits penalties to every fold, each from the nearest earlier fit, and compares them in pairs. */
final class CrossValidation {
  /** A penalty's fit to each fold, and what it predicts for the rows held out. */
  static final class Trial {
    final Penalty penalty;
    private final List<Solution> fits;
    private final double[][] predictions;

    private Trial(Penalty penalty, List<Solution> fits, double[][] predictions) {
      this.penalty = penalty;
      this.fits = fits;
      this.predictions = predictions;
    }

    /** Summed over the folds. */
    long localTerms() {
      return fits.stream()
          .mapToLong(fit -> Arrays.stream(penalty.free).filter(fit::isLocal).count())
          .sum();
    }
  }

  /** How much more one trial loses on the held-out rows than another, with a standard error. */
  record Excess(double loss, double error) {}

  private final List<Fold> folds;
  private final CheckLoss loss;

  CrossValidation(List<Fold> folds, CheckLoss loss) {
    this.folds = folds;
    this.loss = loss;
  }

  /** The first trial, started from a fit to all the rows. */
  Trial first(Problem whole, Solution fit) {
    List<Solution> starts = folds.stream().map(fold -> restrict(fold, whole, fit)).toList();
    return next(whole.penalty(), new Trial(whole.penalty(), starts, new double[0][]));
  }

  Trial next(Penalty penalty, Trial near) {
    List<Solution> fits =
        Parallel.map(
            folds.size(),
            fold -> Admm.approximate(problem(folds.get(fold), penalty), near.fits.get(fold)));
    double[][] predictions = new double[folds.size()][];
    Arrays.setAll(predictions, fold -> predict(folds.get(fold), penalty.free, fits.get(fold)));
    return new Trial(penalty, fits, predictions);
  }

  /** Only where a response lies between two predictions matters, so a wild one counts no more. */
  Excess excess(Trial trial, Trial over) {
    double sum = 0;
    double squares = 0;
    for (int fold = 0; fold < folds.size(); fold++) {
      double[] response = folds.get(fold).test.response;
      for (int row = 0; row < response.length; row++) {
        double a = trial.predictions[fold][row];
        double b = over.predictions[fold][row];
        double y = Math.max(Math.min(a, b), Math.min(Math.max(a, b), response[row]));
        double difference = loss.of(y - a) - loss.of(y - b);
        sum += difference;
        squares += difference * difference;
      }
    }
    return new Excess(sum, Math.sqrt(squares));
  }

  /** The standard error of a trial's own held-out loss, with wild residuals clipped. */
  double lossError(Trial trial) {
    double sum = 0;
    double squares = 0;
    int rows = 0;
    for (int fold = 0; fold < folds.size(); fold++) {
      double clip = trial.fits.get(fold).clip;
      for (double residual :
          Vectors.difference(folds.get(fold).test.response, trial.predictions[fold])) {
        double lost = loss.of(Math.max(-clip, Math.min(clip, residual)));
        sum += lost;
        squares += lost * lost;
        rows++;
      }
    }
    return Math.sqrt(Math.max(0, squares - sum * sum / Math.max(1, rows)));
  }

  private Problem problem(Fold fold, Penalty penalty) {
    return new Problem(fold.training, fold.smoothness, loss, penalty);
  }

  private Solution restrict(Fold fold, Problem whole, Solution fit) {
    double[][] fields = fit.deviationsOf(whole.free());
    Arrays.setAll(fields, j -> fold.restrict.apply(fields[j]));
    return problem(fold, whole.penalty())
        .evaluate(fit.baseline, fields, Vectors.gather(fit.score, fold.rows));
  }

  private static double[] predict(Fold fold, int[] free, Solution fit) {
    double[][] fields = new double[free.length][];
    Arrays.setAll(fields, j -> fold.extend.apply(fit.deviation[free[j]]));
    double[] predictions = new double[fold.test.rows()];
    fold.test.predict(predictions, fit.baseline, free, fields);
    return predictions;
  }
}
