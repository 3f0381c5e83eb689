/** Spatial quantile autoregression, with shrinkage between the quantiles. */
@NullMarked
package io.driftmap.solver.spillover;

import org.jspecify.annotations.NullMarked;
