package io.driftmap.app.monitor.shift;

import java.util.List;

/**
 * A shift that is worth telling. Coefficients are in the user's units.
 *
 * @param term 0 for the intercept
 * @param quantiles every monitored quantile at which it shows
 * @param error the standard error of {@code after}
 * @param effect the change in residual scales per standard deviation of the term
 * @param lift how far the intercept moved along with a slope; 0 if it did not
 * @param onset in epoch milliseconds
 * @param stations the roster's numbers of the stations that it covers
 */
public record Finding(
    int term,
    double quantile,
    List<Double> quantiles,
    double before,
    double after,
    double error,
    double effect,
    double lift,
    long onset,
    boolean gradual,
    List<Integer> stations) {}
