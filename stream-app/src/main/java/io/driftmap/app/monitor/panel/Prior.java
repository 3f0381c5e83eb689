package io.driftmap.app.monitor.panel;

import io.driftmap.solver.graph.Place;

/**
 * The model's latest fits, from which a new sensor's baseline starts. All is in the user's units,
 * and the intercept is term 0.
 */
public interface Prior {
  /** Each term's centre. */
  double[] centres();

  /** Each term's robust standard deviation. */
  double[] scales();

  /** The coefficients at a place, at the fitted quantile nearest to this one. */
  double[] coefficients(double quantile, Place place);
}
