package io.driftmap.solver.linalg;

import java.util.Arrays;

/** An immutable symmetric matrix in compressed rows, with both triangles and a full diagonal. */
public final class SparseSymmetric {
  final int[] rowStart;
  final int[] column;
  final double[] value;

  private SparseSymmetric(int[] rowStart, int[] column, double[] value) {
    this.rowStart = rowStart;
    this.column = column;
    this.value = value;
  }

  /** The number of rows. */
  public int size() {
    return rowStart.length - 1;
  }

  /** The product with a vector. */
  public double[] times(double[] x) {
    double[] product = new double[x.length];
    for (int row = 0; row < product.length; row++) {
      product[row] = rowTimes(row, x);
    }
    return product;
  }

  private double rowTimes(int row, double[] x) {
    double sum = 0;
    for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
      sum += value[at] * x[column[at]];
    }
    return sum;
  }

  /** Assembles a matrix one row after another. The caller keeps it symmetric. */
  public static final class Builder {
    private final int[] rowStart;
    private final int[] slotOf;
    private int[] column = new int[64];
    private double[] value = new double[64];
    private int row;
    private int entries;

    /** Starts the first row of a matrix with this many. */
    public Builder(int size) {
      rowStart = new int[size + 1];
      slotOf = new int[size];
      Arrays.fill(slotOf, -1);
    }

    /** Adds to an entry of the current row. */
    public void add(int to, double amount) {
      if (slotOf[to] < rowStart[row]) {
        if (entries == column.length) {
          column = Arrays.copyOf(column, 2 * entries);
          value = Arrays.copyOf(value, 2 * entries);
        }
        slotOf[to] = entries;
        column[entries++] = to;
      }
      value[slotOf[to]] += amount;
    }

    /** Moves on to the next row. */
    public void endRow() {
      add(row, 0);
      rowStart[++row] = entries;
    }

    /** The matrix, once every row has ended. */
    public SparseSymmetric build() {
      return new SparseSymmetric(
          rowStart, Arrays.copyOf(column, entries), Arrays.copyOf(value, entries));
    }
  }
}
