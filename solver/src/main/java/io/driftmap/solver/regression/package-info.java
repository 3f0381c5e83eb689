/** What the further analyses share: scaled columns, a linear program, and sandwich errors. */
@NullMarked
package io.driftmap.solver.regression;

import org.jspecify.annotations.NullMarked;
