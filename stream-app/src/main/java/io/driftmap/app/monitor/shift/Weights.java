package io.driftmap.app.monitor.shift;

/** The precisions with which the two kinds of {@link Evidence} are added into one likelihood. */
record Weights(double level, double contrast) {
  /** The weights for these variances; a kind that was never seen gets none. */
  static Weights of(double levelVariance, double contrastVariance) {
    return new Weights(
        levelVariance > 0 ? 1 / levelVariance : 0, contrastVariance > 0 ? 1 / contrastVariance : 0);
  }

  /** The more cautious of each pair. */
  Weights least(Weights other) {
    return new Weights(lesser(level, other.level), lesser(contrast, other.contrast));
  }

  double sum(double ofLevel, double ofContrast) {
    return level * ofLevel + contrast * ofContrast;
  }

  private static double lesser(double one, double other) {
    return one == 0 || other == 0 ? one + other : Math.min(one, other);
  }
}
