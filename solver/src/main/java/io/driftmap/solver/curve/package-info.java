/** Coefficients that are smooth functions of a regime variable. */
@NullMarked
package io.driftmap.solver.curve;

import org.jspecify.annotations.NullMarked;
