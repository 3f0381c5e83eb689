package io.driftmap.solver.field;

/**
 * What one set of readings says about whether a candidate's coefficient varies over space.
 *
 * @param z about standard normal, or less, if the term is global; large if it is local
 * @param spread the estimated root mean square over sites of the true deviation, in the units of
 *     the coefficient
 * @param spreadError the standard error of {@code spread}
 * @param selected whether the model, given these readings alone, takes the term to be local
 */
public record ScopeEvidence(
    String term, double z, double spread, double spreadError, boolean selected) {
  /**
   * False if the readings cannot tell, as when the term varied on a single day. Every figure is
   * then 0.
   */
  public boolean tested() {
    return z != 0 || spreadError != 0;
  }
}
