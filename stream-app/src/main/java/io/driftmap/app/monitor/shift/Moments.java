package io.driftmap.app.monitor.shift;

/** The score and information, of each kind, for one term's shift at one set of stations. */
record Moments(
    double levelScore, double contrastScore, double levelInformation, double contrastInformation) {
  static final Moments NONE = new Moments(0, 0, 0, 0);

  Moments plus(Moments other) {
    return new Moments(
        levelScore + other.levelScore,
        contrastScore + other.contrastScore,
        levelInformation + other.levelInformation,
        contrastInformation + other.contrastInformation);
  }

  double score(Weights weights) {
    return weights.sum(levelScore, contrastScore);
  }

  double information(Weights weights) {
    return weights.sum(levelInformation, contrastInformation);
  }

  double size(Weights weights) {
    double information = information(weights);
    return information > 0 ? score(weights) / information : 0;
  }

  /** The size's standard error. The two kinds share readings, so they count as half correlated. */
  double error(Weights weights) {
    double level = weights.sum(levelInformation, 0);
    double contrast = weights.sum(0, contrastInformation);
    double both = level + contrast;
    return both > 0 ? Math.sqrt(both + Math.sqrt(level * contrast)) / both : Double.MAX_VALUE;
  }
}
