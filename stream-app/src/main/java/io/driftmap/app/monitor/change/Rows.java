package io.driftmap.app.monitor.change;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Readings for the quantile regression of a residual r on one term x, min Σ ρ_τ(r − β x). Its exact
 * solution is a quantile of the ratios r / x, weighted by |x|.
 */
final class Rows {
  private record Row(double ratio, double term) {}

  private final List<Row> rows = new ArrayList<>();

  /** A residual of NaN, or a term of 0, says nothing. */
  void add(double residual, double term) {
    if (!Double.isNaN(residual) && term != 0) {
      rows.add(new Row(residual / term, term));
    }
  }

  /** Σ x². */
  double information() {
    return rows.stream().mapToDouble(row -> row.term * row.term).sum();
  }

  /** The β at a quantile, or the middle of those that tie; 0 if there are no rows. */
  double fit(double quantile) {
    rows.sort(Comparator.comparingDouble(Row::ratio));
    double slope =
        rows.stream()
            .mapToDouble(row -> row.term > 0 ? -row.term * quantile : row.term * (1 - quantile))
            .sum();
    for (int index = 0; index < rows.size(); index++) {
      slope += Math.abs(rows.get(index).term);
      if (slope >= 0 || index == rows.size() - 1) {
        return (rows.get(index).ratio
                + rows.get(slope == 0 ? Math.min(index + 1, rows.size() - 1) : index).ratio)
            / 2;
      }
    }
    return 0;
  }
}
