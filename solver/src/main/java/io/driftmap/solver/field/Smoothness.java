package io.driftmap.solver.field;

import io.driftmap.solver.graph.NeighbourGraph;
import io.driftmap.solver.linalg.SparseCholesky;
import io.driftmap.solver.linalg.SparseFactor;
import io.driftmap.solver.linalg.SparseSymmetric;
import io.driftmap.solver.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A roughness matrix R over the sites, its centring constraint, and a cache of the factors of R +
 * shift × I. A factor depends on its shift alone, so the cache changes no result.
 */
final class Smoothness {
  private static final int MOST_FACTORS = 12;
  private static final int FEWEST_FACTORS = 2;
  private static final long MOST_CACHED_ENTRIES = 20_000_000;

  /** Keeps R positive definite under rounding. */
  private static final double LEAST_SHIFT = 1e-12;

  final Neighbourhoods graph;
  final SparseSymmetric matrix;
  final Centring centring;
  final boolean plainMean;
  private final Lazy<SparseCholesky> ordering;
  private final Lazy<SparseFactor> anchored;
  private final Map<Double, Lazy<SparseFactor>> factors = new LinkedHashMap<>(16, 0.75f, true);

  Smoothness(Neighbourhoods graph, SparseSymmetric matrix, Centring centring) {
    this.graph = graph;
    this.matrix = matrix;
    this.centring = centring;
    plainMean = centring.isPlainMean();
    ordering = new Lazy<>(() -> new SparseCholesky(matrix));
    anchored = new Lazy<>(() -> factor(centring.anchors(), LEAST_SHIFT));
  }

  static Smoothness of(FieldModel model, Sites sites, NeighbourGraph graph) {
    Neighbourhoods neighbourhoods = new Neighbourhoods(sites, graph);
    if (model.roughness == FieldModel.Roughness.LAPLACIAN) {
      return LaplacianRoughness.of(neighbourhoods, model.bandwidth);
    }
    boolean connected = Arrays.stream(neighbourhoods.components()).allMatch(label -> label == 0);
    return PlaneRoughness.of(neighbourhoods, connected ? List.of() : graph.bridges());
  }

  static Smoothness of(FieldModel model, Sites sites, int k) {
    return of(model, sites, NeighbourGraph.of(sites.geometry, k, sites.sorted));
  }

  Sites sites() {
    return graph.sites;
  }

  /** δ'Rδ. */
  double roughness(double[] field) {
    return Math.max(0, Vectors.dot(field, matrix.times(field)));
  }

  /** Overwrites each gradient, which must lie in the range of R, with a solution of R x = it. */
  void invert(List<double[]> gradients) {
    anchored.get().solve(gradients);
  }

  /** The maps v → (I + R / shift)⁻¹ v, one for each shift; an infinite one is the identity. */
  Smoother smoother(double[] shifts) {
    return new Smoother(shifts);
  }

  /** Smooths several fields, in one pass over each factor that they share. */
  final class Smoother {
    private final double[] shifts;
    private final Map<Double, SparseFactor> held = new LinkedHashMap<>();

    private Smoother(double[] wanted) {
      shifts = Arrays.stream(wanted).map(shift -> Math.max(shift, LEAST_SHIFT)).toArray();
      for (double shift : shifts) {
        if (Double.isFinite(shift)) {
          held.computeIfAbsent(shift, Smoothness.this::shifted);
        }
      }
    }

    /** Smooths in place. */
    void apply(double[][] fields) {
      for (Map.Entry<Double, SparseFactor> entry : held.entrySet()) {
        List<double[]> sharing = new ArrayList<>();
        for (int j = 0; j < fields.length; j++) {
          if (shifts[j] == entry.getKey()) {
            Vectors.scale(fields[j], shifts[j]);
            sharing.add(fields[j]);
          }
        }
        entry.getValue().solve(sharing);
      }
    }
  }

  private SparseFactor shifted(double shift) {
    Lazy<SparseFactor> pending;
    synchronized (factors) {
      pending =
          factors.computeIfAbsent(
              shift, unused -> new Lazy<>(() -> factor(new double[matrix.size()], shift)));
    }
    SparseFactor factor = pending.get();
    long room = Math.min(MOST_FACTORS, MOST_CACHED_ENTRIES / factor.entries());
    synchronized (factors) {
      while (factors.size() > Math.max(FEWEST_FACTORS, room)) {
        factors.remove(factors.keySet().iterator().next());
      }
    }
    return factor;
  }

  private SparseFactor factor(double[] diagonal, double shift) {
    Vectors.shift(diagonal, shift);
    return ordering.get().factor(diagonal);
  }
}
