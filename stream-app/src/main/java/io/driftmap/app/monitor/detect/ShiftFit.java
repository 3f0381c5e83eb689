package io.driftmap.app.monitor.detect;

import io.driftmap.app.monitor.baseline.History;
import io.driftmap.app.monitor.baseline.Innovations;
import io.driftmap.app.monitor.baseline.Residuals;
import io.driftmap.solver.linalg.DenseCholesky;
import io.driftmap.solver.linalg.Vectors;
import io.driftmap.solver.quantile.OrderStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The M-estimate (Huber, 1964) of some shifts that began together, by Newton's steps I⁻¹U on the
 * {@link Innovations}' likelihood, with U and I as in {@link Evidence}. It starts from medians, so
 * that a shift of any size is found in a few rounds.
 */
final class ShiftFit {
  private static final int MOST_ROUNDS = 8;

  /** In standard errors: a smaller change ends the search. */
  private static final double SETTLED = 0.1;

  /** A shift of one term at some sensors. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Column(int term, boolean[] members) {}

  final List<Column> columns;
  final double[] sizes;
  final double[] errors;

  /** The steps since the onset, less the shifts. */
  final List<Innovations> left = new ArrayList<>();

  /** Minus twice the log likelihood, up to a constant that is the same for the same steps. */
  double deviance;

  private final History history;
  private final Variances variances;
  private final List<Residuals> steps;

  /** By step, column and sensor. */
  private final double[][][] signatures;

  /** Fits the columns to these residuals, which stand for the history's latest steps. */
  ShiftFit(History history, List<Residuals> steps, List<Column> columns, Variances variances) {
    this.history = history;
    this.steps = steps;
    this.columns = columns;
    this.variances = variances;
    this.sizes = new double[columns.size()];
    this.errors = new double[columns.size()];
    this.signatures = new double[steps.size()][columns.size()][];
    int first = history.steps().size() - steps.size();
    for (int step = 0; step < steps.size(); step++) {
      for (int column = 0; column < sizes.length; column++) {
        signatures[step][column] = signature(history, columns.get(column), first + step);
      }
    }
    for (int round = 0; round < 2 * sizes.length; round++) {
      sizes[round % sizes.length] += median(round % sizes.length);
    }
    remove();
    for (int round = 0; round < MOST_ROUNDS && improve(); round++) {
      remove();
    }
  }

  static double[] signature(History history, Column column, int index) {
    double[] values = history.centred(column.term, index);
    Arrays.setAll(values, at -> column.members[at] ? values[at] : 0);
    return values;
  }

  /** One step's evidence for a signature, which at the step before was {@code before}. */
  static Moments moments(
      History history, Innovations step, double[] now, double[] before, Variances variances) {
    double[] own = Evidence.whiten(step, now, before);
    double common = Evidence.whitenMean(step, now, before) * step.commonWeight();
    return new Moments(
        Vectors.dot(own, step.scores()) / variances.own()
            + common * step.common() / variances.common(),
        Vectors.dot(own, step.times(history.graph(), own)) / variances.own()
            + common * common / variances.common());
  }

  /** A column's size in its standard errors. */
  double z(int column) {
    return sizes[column] / errors[column];
  }

  /** How much better, in deviance, the steps are with these shifts than without. */
  double gain() {
    List<Innovations> all = history.steps();
    return all.subList(all.size() - steps.size(), all.size()).stream()
            .mapToDouble(this::deviance)
            .sum()
        - deviance;
  }

  /** How much better, in deviance, one of the history's steps is with these shifts than without. */
  double gainAt(int index) {
    double[] shift = new double[history.graph().size()];
    for (int column = 0; column < sizes.length; column++) {
      Vectors.addScaled(shift, sizes[column], signature(history, columns.get(column), index));
    }
    Innovations step = history.steps().get(index);
    return deviance(step)
        - deviance(new Innovations(history.graph(), step.residuals(), shift, null));
  }

  /** The sensors at which most readings are nearer to a column's shift than to none. */
  boolean[] showing(int column) {
    int[] votes = new int[history.graph().size()];
    int first = history.steps().size() - steps.size();
    for (int step = 0; step < steps.size(); step++) {
      double[] values = history.centred(columns.get(column).term, first + step);
      for (int at : left.get(step).counted()) {
        double shift = sizes[column] * values[at];
        double residual = steps.get(step).residuals()[at];
        votes[at] += Math.abs(residual - shift) < Math.abs(residual) ? 1 : -1;
      }
    }
    boolean[] showing = new boolean[votes.length];
    for (int at = 0; at < votes.length; at++) {
      showing[at] = votes[at] > 0;
    }
    return showing;
  }

  /** The clearest column. A lift is often far the larger part of a change of slope. */
  int leading() {
    return sizes.length > 1 && Math.abs(z(1)) > Math.abs(z(0)) ? 1 : 0;
  }

  /**
   * How many times more variance than their neighbours explain the first column's sensors show
   * beside the shifts, less its standard error; at least 1.
   */
  double scatter() {
    double squares = 0;
    int count = 0;
    for (Innovations step : left) {
      for (int at : step.counted()) {
        if (columns.get(0).members[at]) {
          squares += step.scores()[at] * step.scores()[at] / step.precision(at);
          count++;
        }
      }
    }
    return count == 0 ? 1 : Math.max(1, squares / count - Math.sqrt(2.0 / count));
  }

  /** The median ratio of what is left to a column's signature, where that is large. */
  private double median(int column) {
    double least = history.scaling().spread(columns.get(column).term) / 2;
    DoubleStream.Builder ratios = DoubleStream.builder();
    for (int step = 0; step < steps.size(); step++) {
      double[] signature = signatures[step][column];
      double[] shift = shift(step);
      for (int at = 0; at < signature.length; at++) {
        if (steps.get(step).counts(at) && Math.abs(signature[at]) > least) {
          ratios.add((steps.get(step).residuals()[at] - shift[at]) / signature[at]);
        }
      }
    }
    return OrderStatistics.median(ratios.build().toArray());
  }

  private double[] shift(int step) {
    double[] shift = new double[history.graph().size()];
    for (int column = 0; column < sizes.length && step >= 0; column++) {
      Vectors.addScaled(shift, sizes[column], signatures[step][column]);
    }
    return shift;
  }

  private void remove() {
    left.clear();
    deviance = 0;
    for (int step = 0; step < steps.size(); step++) {
      Innovations rest =
          new Innovations(history.graph(), steps.get(step), shift(step), shift(step - 1));
      left.add(rest);
      deviance += deviance(rest);
    }
  }

  private double deviance(Innovations step) {
    return step.ownDeviance() / variances.own() + step.commonDeviance() / variances.common();
  }

  /** Takes one Newton step, unless it would be negligible. */
  private boolean improve() {
    int width = sizes.length;
    double[] score = new double[width];
    double[][] information = new double[width][width];
    double[] none = new double[history.graph().size()];
    for (int step = 0; step < steps.size(); step++) {
      Innovations rest = left.get(step);
      double[][] own = new double[width][];
      double[] common = new double[width];
      for (int j = 0; j < width; j++) {
        double[] before = step == 0 ? none : signatures[step - 1][j];
        own[j] = Evidence.whiten(rest, signatures[step][j], before);
        common[j] = Evidence.whitenMean(rest, signatures[step][j], before) * rest.commonWeight();
        score[j] +=
            Vectors.dot(own[j], rest.scores()) / variances.own()
                + common[j] * rest.common() / variances.common();
        double[] product = rest.times(history.graph(), own[j]);
        for (int k = 0; k <= j; k++) {
          information[j][k] +=
              Vectors.dot(own[k], product) / variances.own()
                  + common[j] * common[k] / variances.common();
        }
      }
    }
    for (int j = 0; j < width; j++) {
      information[j][j] = Math.max(0, information[j][j]) * (1 + 1e-9) + 1e-30;
    }
    DenseCholesky factor = DenseCholesky.of(information);
    double[] change = factor.solve(score);
    for (int j = 0; j < width; j++) {
      double[] unit = new double[width];
      unit[j] = 1;
      errors[j] = Math.sqrt(factor.solve(unit)[j]);
    }
    boolean worthwhile = Vectors.dot(change, score) > SETTLED * SETTLED;
    Vectors.addScaled(sizes, worthwhile ? 1 : 0, change);
    return worthwhile;
  }
}
