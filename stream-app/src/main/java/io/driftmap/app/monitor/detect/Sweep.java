package io.driftmap.app.monitor.detect;

import java.util.List;

/**
 * The score and the information of {@link NestedRegions}, as running sums: for a region R with the
 * share p of the sensors, U = Σ_R score and I = Σ_R (linked + (1 − p) ridged) − 2 Σ_edges shared.
 *
 * <p>Four onsets are interleaved. Their sums are independent, so the processor overlaps them, and
 * each sensor and edge is fetched once for all four.
 */
final class Sweep {
  static final int LANES = 4;

  private static final int A_SENSOR = 3 * LANES;

  /** U and I as of the last {@link #sum}, by the index of the region's size, then lane. */
  final double[] scores;

  final double[] information;

  private final int[] sizes;
  private final double[] bySensor;
  private final double[] byEdge;
  private final double[] lost;
  private final double share;

  /** For regions of these sizes, ascending, and evidence of the same kind as this. */
  Sweep(Regions regions, int[] sizes, Evidence like) {
    this.sizes = sizes;
    scores = new double[LANES * sizes.length];
    information = new double[LANES * sizes.length];
    bySensor = new double[A_SENSOR * like.scores.length];
    byEdge = new double[LANES * like.shared.length];
    lost = new double[LANES * (regions.mostEdges + 1)];
    share = 1.0 / like.scores.length;
  }

  /** Takes the evidence of up to four onsets. Any other lane keeps what it had. */
  void load(List<Evidence> onsets) {
    for (int lane = 0; lane < onsets.size(); lane++) {
      Evidence evidence = onsets.get(lane);
      interleave(evidence.scores, bySensor, lane, A_SENSOR);
      interleave(evidence.linked, bySensor, LANES + lane, A_SENSOR);
      interleave(evidence.ridged, bySensor, 2 * LANES + lane, A_SENSOR);
      interleave(evidence.shared, byEdge, lane, LANES);
    }
  }

  /** Sums the regions of the first so many sizes. */
  void sum(NestedRegions nest, int count) {
    if (byEdge.length > 0) {
      sumEdges(nest.edges, nest.edgeCounts[sizes[count - 1]]);
    }
    double[] in = bySensor;
    double score0 = 0;
    double score1 = 0;
    double score2 = 0;
    double score3 = 0;
    double linked0 = 0;
    double linked1 = 0;
    double linked2 = 0;
    double linked3 = 0;
    double ridged0 = 0;
    double ridged1 = 0;
    double ridged2 = 0;
    double ridged3 = 0;
    for (int size = 1, done = 0; done < count; size++) {
      int at = A_SENSOR * nest.sensors[size - 1];
      // The highest index comes first, so that its bounds check can cover the rest.
      ridged3 += in[at + 11];
      score0 += in[at];
      score1 += in[at + 1];
      score2 += in[at + 2];
      score3 += in[at + 3];
      linked0 += in[at + 4];
      linked1 += in[at + 5];
      linked2 += in[at + 6];
      linked3 += in[at + 7];
      ridged0 += in[at + 8];
      ridged1 += in[at + 9];
      ridged2 += in[at + 10];
      if (size == sizes[done]) {
        int to = LANES * done++;
        int edges = LANES * nest.edgeCounts[size];
        double outside = 1 - share * size;
        scores[to] = score0;
        scores[to + 1] = score1;
        scores[to + 2] = score2;
        scores[to + 3] = score3;
        information[to] = linked0 - 2 * lost[edges] + outside * ridged0;
        information[to + 1] = linked1 - 2 * lost[edges + 1] + outside * ridged1;
        information[to + 2] = linked2 - 2 * lost[edges + 2] + outside * ridged2;
        information[to + 3] = linked3 - 2 * lost[edges + 3] + outside * ridged3;
      }
    }
  }

  private void sumEdges(int[] edges, int count) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    for (int i = 0; i < count; i++) {
      int at = LANES * edges[i];
      sum3 += byEdge[at + 3];
      sum0 += byEdge[at];
      sum1 += byEdge[at + 1];
      sum2 += byEdge[at + 2];
      lost[LANES * i + 4] = sum0;
      lost[LANES * i + 5] = sum1;
      lost[LANES * i + 6] = sum2;
      lost[LANES * i + 7] = sum3;
    }
  }

  private static void interleave(double[] values, double[] target, int first, int stride) {
    for (int at = 0; at < values.length; at++) {
      target[first + stride * at] = values[at];
    }
  }
}
