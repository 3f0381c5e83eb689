package io.driftmap.solver.regression;

/** A coefficient in the user's units, with its standard error and 95% interval. */
public record Estimate(double value, double standardError, double lower, double upper) {}
