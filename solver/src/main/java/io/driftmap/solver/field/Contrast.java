package io.driftmap.solver.field;

/**
 * How much a coefficient's estimates differ between cells of one size.
 *
 * @param squares the sum over cells of information × squared deviation
 * @param noise what errors alone would make of {@code squares}
 * @param dimensions the degrees of freedom of {@code squares}
 * @param noiseDimensions those of {@code noise}
 * @param information summed over the cells
 */
record Contrast(
    double squares, double noise, double dimensions, double noiseDimensions, double information) {

  /** The variance ratio as a normal deviate, by Paulson's approximation. */
  double z() {
    double root = StrictMath.cbrt(squares / noise);
    double above = 2 / (9 * dimensions);
    double below = 2 / (9 * noiseDimensions);
    return ((1 - below) * root - (1 - above)) / Math.sqrt(below * root * root + above);
  }

  /** The root mean square of the true deviation. */
  double spread() {
    return Math.sqrt(meanSquare());
  }

  double spreadError() {
    double most = meanSquare() + meanSquareError();
    return (Math.sqrt(most) - Math.sqrt(Math.max(0, leastMeanSquare()))) / 2;
  }

  /** Large cells miss fine detail and small ones are noisy; this bound weighs the two. */
  double leastMeanSquare() {
    return meanSquare() - meanSquareError();
  }

  private double meanSquare() {
    return Math.max(0, squares - noise) / information;
  }

  private double meanSquareError() {
    double signal = Math.max(0, squares - noise);
    double variance =
        (2 * noise * noise + 4 * signal * noise) / dimensions + 2 * noise * noise / noiseDimensions;
    return Math.sqrt(variance) / information;
  }
}
