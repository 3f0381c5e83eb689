package io.driftmap.solver.relevance;

import io.driftmap.solver.field.Readings;
import io.driftmap.solver.regression.UnsuitableException;

/** The response's law, with its canonical link. */
public enum Family {
  GAUSSIAN,
  /** A response from 0 to 1, with the logit link. */
  BINOMIAL,
  /** A count, with the log link. */
  POISSON;

  /** Keeps a separated neighbourhood's means off their bounds. */
  private static final double LARGEST_LINK = 30;

  double mean(double link) {
    double bounded = Math.max(-LARGEST_LINK, Math.min(LARGEST_LINK, link));
    return switch (this) {
      case GAUSSIAN -> link;
      case BINOMIAL -> 1 / (1 + StrictMath.exp(-bounded));
      case POISSON -> StrictMath.exp(bounded);
    };
  }

  double variance(double mean) {
    return switch (this) {
      case GAUSSIAN -> 1;
      case BINOMIAL -> mean * (1 - mean);
      case POISSON -> mean;
    };
  }

  double deviance(double y, double mean) {
    return switch (this) {
      case GAUSSIAN -> (y - mean) * (y - mean);
      case BINOMIAL -> 2 * (entropy(y, mean) + entropy(1 - y, 1 - mean));
      case POISSON -> 2 * (entropy(y, mean) - y + mean);
    };
  }

  void require(Readings readings) {
    for (int row = 0; this != GAUSSIAN && row < readings.size(); row++) {
      double y = readings.response(row);
      if (y < 0 || (this == BINOMIAL && y > 1)) {
        String problem =
            this == POISSON ? "a count cannot be negative" : "a binomial response lies from 0 to 1";
        throw new UnsuitableException(
            "sensor %s has the response %s, and %s; correct it, or use the gaussian family"
                .formatted(readings.sensor(row), y, problem));
      }
    }
  }

  private static double entropy(double y, double mean) {
    return y == 0 ? 0 : y * StrictMath.log(y / mean);
  }
}
