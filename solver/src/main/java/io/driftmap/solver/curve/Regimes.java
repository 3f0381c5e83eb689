package io.driftmap.solver.curve;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.quantile.OrderStatistics;
import io.driftmap.solver.regression.Table;
import io.driftmap.solver.regression.UnsuitableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Readings parted into the design and the regime, with the range that a grid covers. */
final class Regimes {
  /** The share of readings beyond each end of the grid. */
  private static final double TAIL = 0.025;

  final Curve curve;
  final Table table;
  final double[][] regime;
  final double[] low;
  final double[] span;

  /** The robust scale of a pooled fit's residuals. */
  final double noise;

  Regimes(Curve curve, Readings given) {
    this.curve = curve;
    Readings readings = curve.detrend() ? Trend.removed(given) : given;
    table =
        new Table(
            readings,
            readings.terms().stream().filter(t -> !curve.regime().contains(t)).toList(),
            true);
    regime = new double[curve.regime().size()][readings.size()];
    low = new double[regime.length];
    span = new double[regime.length];
    for (int axis = 0; axis < regime.length; axis++) {
      String name = curve.regime().get(axis);
      int term = readings.terms().indexOf(name);
      if (term < 0) {
        throw new UnsuitableException(
            "the regime " + name + " is not a number in these readings; name a numeric column");
      }
      Arrays.setAll(regime[axis], row -> readings.value(row, term));
      low[axis] = OrderStatistics.quantile(regime[axis], TAIL);
      span[axis] = OrderStatistics.quantile(regime[axis], 1 - TAIL) - low[axis];
      if (!(span[axis] > 0)) {
        throw new UnsuitableException(
            "the regime " + name + " is constant, or nearly; name one that varies");
      }
    }
    double[] residuals = IntStream.range(0, table.size()).mapToDouble(table::residual).toArray();
    noise =
        Math.max(
            OrderStatistics.mad(residuals, OrderStatistics.median(residuals)),
            1e-3 * table.residualScale());
  }

  /** Evenly spaced points, so many along each axis, with the last axis running fastest. */
  List<List<Double>> grid(int points) {
    List<List<Double>> grid = new ArrayList<>();
    for (int i = 0; i < points; i++) {
      double first = low[0] + span[0] * i / (points - 1);
      if (regime.length == 1) {
        grid.add(List.of(first));
      }
      for (int j = 0; regime.length == 2 && j < points; j++) {
        grid.add(List.of(first, low[1] + span[1] * j / (points - 1)));
      }
    }
    return grid;
  }

  /** Where a row lies along an axis: from 0 to 1 within the grid. */
  double position(int row, int axis) {
    return (regime[axis][row] - low[axis]) / span[axis];
  }

  static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
