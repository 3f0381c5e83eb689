package io.driftmap.app.monitor.response.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The prior variance of each block of a regression's coefficients, learned by empirical Bayes. A
 * cycle that the readings do not show is thus shrunk away, and costs no sensitivity.
 *
 * <p>The update is MacKay's ("Bayesian interpolation", 1992): τ² ← Σ (β − m)² / Σ (1 − P_kk / τ²),
 * over the block's columns in all the regressions that share the prior.
 */
public final class Prior {
  /** A block's starting variance counts as this many coefficients, so τ² never reaches zero. */
  private static final double START_WEIGHT = 0.002;

  /** A block must show this many times the variance of mere noise, since sensors share theirs. */
  private static final double CAUTION = 2;

  /** In starting variances. It is reached with the square of the age, once a block has ripened. */
  private static final double WIDEST = 100;

  /** The variance of a block that is not to be learned yet. */
  private static final double WITHHELD = 1e-12;

  /**
   * Columns that share a variance.
   *
   * @param sd the standard deviation to start from
   * @param wideFromMs from this age of the network, the variance stays at least that of the start
   * @param wideUntilMs until this age, when a whole cycle has been seen
   * @param ripeMs the age at which it may be widest. A few weeks of a wide yearly cycle could
   *     follow anything, such as smoke
   */
  public record Block(int columns, double sd, long wideFromMs, long wideUntilMs, long ripeMs) {
    public Block(int columns, double sd) {
      this(columns, sd, 0, 0, 0);
    }
  }

  /** By block. */
  public final double[] variances;

  private final List<Block> blocks;
  private final int[] blockOf;
  private final double[] squares;
  private final double[] degrees;

  public Prior(List<Block> blocks) {
    this.blocks = blocks;
    this.variances = blocks.stream().mapToDouble(block -> block.sd * block.sd).toArray();
    this.blockOf =
        IntStream.range(0, blocks.size())
            .flatMap(at -> IntStream.range(0, blocks.get(at).columns).map(unused -> at))
            .toArray();
    this.squares = new double[blocks.size()];
    this.degrees = new double[blocks.size()];
  }

  public int width() {
    return blockOf.length;
  }

  public double variance(int column) {
    return variances[blockOf[column]];
  }

  /** Whether a coefficient is held at its prior mean. */
  boolean withholds(int column) {
    return variance(column) == WITHHELD;
  }

  /** Takes in one coefficient's distance from its prior mean, and its posterior variance. */
  void observe(int column, double departure, double posteriorVariance) {
    squares[blockOf[column]] += departure * departure;
    degrees[blockOf[column]] += Math.max(0, 1 - posteriorVariance / variance(column));
  }

  /**
   * Renews the variances from what was observed since the last call. A block that has to ripen is
   * withheld until the age {@code seasonMs}.
   */
  public void update(long ageMs, double seasonMs) {
    for (int at = 0; at < variances.length; at++) {
      Block block = blocks.get(at);
      double start = block.sd * block.sd;
      double learned =
          (squares[at] + START_WEIGHT * start) / (CAUTION * degrees[at] + START_WEIGHT);
      boolean wide = ageMs >= block.wideFromMs && ageMs < block.wideUntilMs;
      double ripe = ageMs >= block.ripeMs ? 1 : (double) ageMs / block.ripeMs;
      variances[at] =
          block.ripeMs > 0 && ageMs < seasonMs
              ? WITHHELD
              : Math.min(
                  Math.max(1, WIDEST * ripe * ripe) * start,
                  wide ? Math.max(start, learned) : learned);
    }
    Arrays.fill(squares, 0);
    Arrays.fill(degrees, 0);
  }
}
