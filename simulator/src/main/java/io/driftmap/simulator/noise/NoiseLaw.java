package io.driftmap.simulator.noise;

import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The six error laws of the main paper's simulation, each with median zero. The paper withholds its
 * constants: σ = 1 and a Laplace scale of 2 are inferred from its check losses.
 *
 * <p>Each law is a transform of a standard normal value, so correlated normal values give
 * correlated errors with exactly this marginal law.
 */
public enum NoiseLaw {
  NORMAL,
  /** The asymmetric Laplace law at τ = 0.5, which is a Laplace law of scale 2. */
  LAPLACE,
  /** Student's t with 3 degrees of freedom, scaled from 0.5 in the west to 1 in the east. */
  HETEROSKEDASTIC,
  T3,
  /** A standard normal value, or one time in ten a normal value of standard deviation 5. */
  CONTAMINATED,
  CAUCHY;

  private static final NormalDistribution GAUSS = NormalDistribution.of(0, 1);
  private static final double ROOT_3 = StrictMath.sqrt(3);

  /** The name in scenarios and tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** An independent error at a site whose first coordinate, from 0 to 1, is {@code east}. */
  public double sample(UniformRandomProvider random, double east) {
    return transform(ZigguratSampler.NormalizedGaussian.of(random).sample(), east, random);
  }

  /** The error that a standard normal value stands for; only contamination draws on the source. */
  public double transform(double normal, double east, UniformRandomProvider random) {
    return switch (this) {
      case NORMAL -> normal;
      case LAPLACE -> Math.copySign(2 * StrictMath.log(2 * tail(normal)), normal);
      case HETEROSKEDASTIC -> (0.5 + 0.5 * east) * T3.transform(normal, east, random);
      case T3 -> Math.copySign(studentUpperQuantile(tail(normal)), normal);
      case CONTAMINATED -> random.nextDouble() < 0.1 ? 5 * normal : normal;
      case CAUCHY -> Math.copySign(1 / StrictMath.tan(Math.PI * tail(normal)), normal);
    };
  }

  private static double tail(double normal) {
    return GAUSS.survivalProbability(Math.abs(normal));
  }

  /** With t = √3 cot(a/2), the tail of t₃ is (a − sin a)/2π, which Newton's method inverts. */
  private static double studentUpperQuantile(double tail) {
    double target = 2 * Math.PI * tail;
    double angle = StrictMath.cbrt(6 * target);
    for (int step = 0; step < 4 && angle > 1e-3; step++) {
      angle -= (angle - StrictMath.sin(angle) - target) / (1 - StrictMath.cos(angle));
    }
    return ROOT_3 / StrictMath.tan(angle / 2);
  }
}
