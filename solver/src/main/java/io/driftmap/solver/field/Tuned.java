package io.driftmap.solver.field;

import java.util.List;

/**
 * What tuning chose at one quantile.
 *
 * @param start a fit near the problem's optimum
 * @param evidence the score test that chose the scope; empty if the group penalty is to
 */
record Tuned(Problem problem, Solution start, double lambda1, List<ScopeEvidence> evidence) {}
