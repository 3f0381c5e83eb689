package io.driftmap.solver.linalg;

import java.util.Arrays;

/**
 * A fill-reducing ordering for a matrix whose rows are in k-d order, so that halving a range of
 * rows halves a region. Each cut's separator is a minimum vertex cover of the edges that cross it,
 * found from a maximum matching by König's theorem, and is eliminated after both halves.
 */
final class NestedDissection {
  private static final int SMALLEST_CUT = 6;
  private static final int UNMATCHED = -1;

  private final SparseSymmetric matrix;
  private final int[] order;
  private final boolean[] placed;
  private final int[] partner;
  private final int[] visited;
  private int visit;
  private int unplaced;

  private NestedDissection(SparseSymmetric matrix) {
    this.matrix = matrix;
    unplaced = matrix.size();
    order = new int[unplaced];
    placed = new boolean[unplaced];
    partner = new int[unplaced];
    visited = new int[unplaced];
  }

  /** The rows, in the order of their elimination. */
  static int[] order(SparseSymmetric matrix) {
    NestedDissection dissection = new NestedDissection(matrix);
    dissection.dissect(0, matrix.size());
    return dissection.order;
  }

  private void dissect(int from, int to) {
    if (to - from <= SMALLEST_CUT) {
      for (int row = from; row < to; row++) {
        place(row);
      }
      return;
    }
    int middle = (from + to) >>> 1;
    separate(from, middle, to);
    dissect(middle, to);
    dissect(from, middle);
  }

  private void separate(int from, int middle, int to) {
    Arrays.fill(partner, from, to, UNMATCHED);
    boolean grown = true;
    while (grown) {
      grown = false;
      visit++;
      for (int row = from; row < middle; row++) {
        if (!placed[row] && partner[row] == UNMATCHED && augment(row, middle, to)) {
          grown = true;
        }
      }
    }
    // The last round failed, so it visited just the rows that alternating paths can reach.
    for (int row = middle; row < to; row++) {
      if (partner[row] != UNMATCHED) {
        place(visited[row] == visit ? row : partner[row]);
      }
    }
  }

  private boolean augment(int row, int middle, int to) {
    // Free partners first, which keeps the recursion shallow.
    for (int pass = 0; pass < 2; pass++) {
      for (int at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
        int other = matrix.column[at];
        if (other < middle || other >= to || placed[other] || visited[other] == visit) {
          continue;
        }
        if (partner[other] == UNMATCHED || pass == 1) {
          visited[other] = visit;
          if (partner[other] == UNMATCHED || augment(partner[other], middle, to)) {
            partner[other] = row;
            partner[row] = other;
            return true;
          }
        }
      }
    }
    return false;
  }

  private void place(int row) {
    if (!placed[row]) {
      placed[row] = true;
      order[--unplaced] = row;
    }
  }
}
