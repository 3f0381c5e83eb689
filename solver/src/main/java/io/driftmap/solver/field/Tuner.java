package io.driftmap.solver.field;

import io.driftmap.solver.field.CrossValidation.Trial;
import io.driftmap.solver.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** Chooses the scope and the penalties that a model leaves open, at one quantile. */
final class Tuner {
  /** λ2 before any search, in units of one site's curvature of the loss. */
  private static final double USUAL_SMOOTHNESS = 1;

  private static final int SELECTION_ROUNDS = 3;

  /** The paper's a, which keeps a weight finite, as a share of the residuals' norm. */
  private static final double WEIGHT_FLOOR = 1e-3;

  /** The paper's γ. At 1, no λ1 clears the global terms without shrinking the local ones. */
  private static final double WEIGHT_POWER = 2;

  private final Frame frame;
  private final FieldModel model;
  private final int[] candidates;
  private final Lazy<List<Fold>> folds;
  private final DoubleConsumer progress;
  private Problem problem;
  private Solution current;

  /** Tunes from a fit to the problem, reporting the share done from 0 to 1. */
  Tuner(Frame frame, int k, Problem problem, Solution start, DoubleConsumer progress) {
    this.frame = frame;
    this.problem = problem;
    this.progress = progress;
    model = frame.model();
    candidates = frame.candidates();
    current = start;
    folds =
        new Lazy<>(
            () ->
                model.tuning == FieldModel.Tuning.SPATIAL_BLOCKS
                    ? Fold.spatial(frame, k)
                    : Fold.among(frame, k, problem.smoothness()));
  }

  static Tuned tune(Frame frame, int k, Problem global, DoubleConsumer progress) {
    Tuner tuner = new Tuner(frame, k, global, Admm.coldStart(global), progress);
    return frame.model().selectsByPenalty() ? tuner.byPenalty() : tuner.byScore();
  }

  /** The k whose tuned fit predicts held-out readings best, at the most central quantile. */
  static int neighbours(Frame frame) {
    FieldModel model = frame.model();
    int chosen = model.neighbours.get(0);
    if (model.neighbours.size() == 1) {
      return chosen;
    }
    Trial best = null;
    for (int k : model.neighbours) {
      Problem global = frame.problem(Smoothness.of(model, frame.sites(), k), model.mostCentral());
      Tuned tuned = tune(frame, k, global, share -> {});
      PenaltySearch search =
          new Tuner(frame, k, tuned.problem(), tuned.start(), share -> {}).search();
      if (best == null || search.beats(best)) {
        best = search.best();
        chosen = k;
      }
    }
    return chosen;
  }

  /** Cross-validates λ2 for some of the free terms, unless the model fixes it. */
  Problem smoothed(int[] terms) {
    if (model.lambda2.isEmpty() && terms.length > 0 && frame.sites().size() > 1) {
      int[] walks = {0};
      Runnable report = () -> progress.accept(0.4 + 0.6 * walks[0]++ / terms.length);
      problem = problem.with(search().smoothness(terms, report));
    }
    return problem;
  }

  /** Tests, refits with the terms that pass, and tests again against the smaller residuals. */
  private Tuned byScore() {
    List<ScopeEvidence> evidence = List.of();
    for (int round = 0; round < SELECTION_ROUNDS; round++) {
      evidence = ScoreTest.of(frame, problem, current);
      Penalty chosen = selected(evidence);
      boolean settled = Arrays.equals(chosen.free, problem.free());
      problem = problem.with(chosen);
      if (settled) {
        break;
      }
      current = Admm.approximate(problem, current);
      progress.accept(0.2 * (round + 1) / SELECTION_ROUNDS);
    }
    return new Tuned(smoothed(problem.free()), current, 0, evidence);
  }

  private Penalty selected(List<ScopeEvidence> evidence) {
    return usual()
        .only(
            term -> {
              int j = Neighbourhoods.positionIn(candidates, term);
              return j >= 0 && evidence.get(j).selected();
            });
  }

  /** The paper's two stages: a purely smooth pilot, then the weighted group penalty. */
  private Tuned byPenalty() {
    Solution global = current;
    problem = problem.with(usual().only(term -> frame.sites().size() > 1 && isCandidate(term)));
    smoothed(problem.free());
    double[] weights = model.weights.isEmpty() ? pilotWeights() : givenWeights();
    double lambda1 =
        model.lambda1.orElseGet(() -> search().sparsity(weights, largestLambda1(global, weights)));
    problem = problem.with(problem.penalty().weighted(lambda1, weights));
    return new Tuned(problem, current, lambda1, List.of());
  }

  private double[] pilotWeights() {
    current = Admm.approximate(problem, current);
    double floor = WEIGHT_FLOOR * current.lossPerRow() * Math.sqrt(frame.sites().size());
    double[] weights = new double[frame.design().terms()];
    Arrays.setAll(
        weights,
        term -> StrictMath.pow(Vectors.norm(current.deviation[term]) + floor, -WEIGHT_POWER));
    return weights;
  }

  private double[] givenWeights() {
    double[] weights = new double[frame.design().terms()];
    for (Map.Entry<String, Double> given : model.weights.entrySet()) {
      for (int term : candidates) {
        if (Indicators.comesFrom(frame.scaling().terms.get(term), given.getKey())) {
          weights[term] = given.getValue();
        }
      }
    }
    return weights;
  }

  /** The λ1 from which the all-global fit is optimal, rounded up. */
  private double largestLambda1(Solution global, double[] weights) {
    double largest = Double.MIN_NORMAL;
    for (int term : problem.free()) {
      double pull = Vectors.norm(frame.design().sumBySite(term, global.score));
      largest = weights[term] > 0 ? Math.max(largest, pull / weights[term]) : largest;
    }
    return 2 * Steps.nearestPower(largest, 2);
  }

  /** Every term free, at the λ2 that the model fixes or that suits most fields. */
  private Penalty usual() {
    Design design = frame.design();
    double tail = Math.sqrt(4 * problem.loss().scoreVariance());
    double curvature = tail * tail * design.rows() / design.sites() / current.lossPerRow();
    double usual = Steps.nearestPower(USUAL_SMOOTHNESS * curvature, 2);
    double[] smooth = new double[design.terms()];
    Arrays.setAll(smooth, term -> model.lambda2.orElseGet(() -> usual * design.energy(term)));
    return new Penalty(new double[smooth.length], smooth);
  }

  private PenaltySearch search() {
    CrossValidation validation = new CrossValidation(folds.get(), problem.loss());
    return new PenaltySearch(validation, validation.first(problem, current));
  }

  private boolean isCandidate(int term) {
    return Neighbourhoods.positionIn(candidates, term) >= 0;
  }
}
