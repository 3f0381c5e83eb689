package io.driftmap.simulator.paper;

import io.driftmap.simulator.noise.NoiseLaw;
import io.driftmap.solver.field.FieldFit;
import io.driftmap.solver.field.FieldModel;
import io.driftmap.solver.field.TermEstimate;
import io.driftmap.solver.graph.Place;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The paper's Monte Carlo assessment, at its 1,000 sites. */
public final class AccuracyStudy {
  private static final int SITES = 1000;

  /**
   * The columns of the paper's Table 6, as means over replicates.
   *
   * @param parameterError the norm of the global terms' error plus that of the baselines'
   * @param mseOthers the mean of x2's and x4's, which is 0 unless one is wrongly local
   * @param checkLoss on as many new readings at new places
   */
  public record Accuracy(
      double parameterError,
      double mseX1,
      double mseX3,
      double mseOthers,
      double sensitivity,
      double specificity,
      double checkLoss) {

    /** The summed field MSE of all four candidates, as a share of another's. */
    public double mseRatioTo(Accuracy other) {
      return (mseX1 + mseX3 + 2 * mseOthers) / (other.mseX1 + other.mseX3 + 2 * other.mseOthers);
    }
  }

  private AccuracyStudy() {}

  /** The paper's own figures. */
  public static Accuracy published(NoiseLaw law) {
    return switch (law) {
      case NORMAL -> new Accuracy(0.098, 0.195, 0.159, 0, 1, 1, 0.474);
      case LAPLACE -> new Accuracy(0.193, 0.405, 0.341, 0, 1, 0.985, 1.075);
      case HETEROSKEDASTIC -> new Accuracy(0.086, 0.182, 0.150, 0, 1, 1, 0.494);
      case T3 -> new Accuracy(0.113, 0.234, 0.194, 0, 1, 1, 0.630);
      case CONTAMINATED -> new Accuracy(0.107, 0.226, 0.186, 0, 1, 1, 0.634);
      case CAUCHY -> new Accuracy(0.156, 0.333, 0.277, 0, 1, 0.990, 6.611);
    };
  }

  /** Fits the model to independent replicates, running {@code afterEach} as each one ends. */
  public static Accuracy run(
      FieldModel model, NoiseLaw law, int replicates, long seed, Runnable afterEach) {
    List<Accuracy> all =
        IntStream.range(0, replicates)
            .parallel()
            .mapToObj(
                replicate -> {
                  Accuracy one = once(model, law, Replicates.seed(seed, law.label(), replicate));
                  afterEach.run();
                  return one;
                })
            .toList();
    return new Accuracy(
        mean(all, Accuracy::parameterError),
        mean(all, Accuracy::mseX1),
        mean(all, Accuracy::mseX3),
        mean(all, Accuracy::mseOthers),
        mean(all, Accuracy::sensitivity),
        mean(all, Accuracy::specificity),
        mean(all, Accuracy::checkLoss));
  }

  private static Accuracy once(FieldModel model, NoiseLaw law, long seed) {
    PaperSimulation truth = new PaperSimulation(law, SITES, seed);
    FieldFit fit = model.fit(truth.readings(1)).get(0);
    long found = fit.localTerms().stream().filter(PaperSimulation::isLocal).count();
    List<PaperSimulation.Draw> fresh = new PaperSimulation(law, SITES, ~seed).step(0);
    return new Accuracy(
        parameterError(fit, truth),
        fieldError(fit, truth, "x1"),
        fieldError(fit, truth, "x3"),
        (fieldError(fit, truth, "x2") + fieldError(fit, truth, "x4")) / 2,
        found / 2.0,
        1 - (fit.localTerms().size() - found) / 2.0,
        mean(
            fresh,
            draw -> Math.abs(draw.response() - fit.predict(draw.place(), draw.array())) / 2));
  }

  private static double parameterError(FieldFit fit, PaperSimulation truth) {
    double intercept = -truth.baseline(FieldModel.INTERCEPT);
    double global = 0;
    double baselines = 0;
    for (TermEstimate term : fit.terms()) {
      double error = term.value() - truth.baseline(term.name());
      if (term.name().equals(FieldModel.INTERCEPT)) {
        intercept += term.value();
      } else if (PaperSimulation.CANDIDATES.contains(term.name())) {
        baselines += error * error;
      } else {
        global += error * error;
      }
      intercept -= term.value() * term.centre();
    }
    return Math.sqrt(global + intercept * intercept) + Math.sqrt(baselines);
  }

  private static double fieldError(FieldFit fit, PaperSimulation truth, String term) {
    double offset = fit.term(term).value() - truth.baseline(term);
    ToDoubleFunction<Place> error =
        at -> fit.coefficient(term, at) - PaperSimulation.coefficient(term, at) - offset;
    return mean(truth.places(), at -> StrictMath.pow(error.applyAsDouble(at), 2));
  }

  private static <T> double mean(List<T> values, ToDoubleFunction<T> measure) {
    return values.stream().mapToDouble(measure).sum() / values.size();
  }
}
