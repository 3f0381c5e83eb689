/**
 * Quantile regression whose coefficients are global or vary smoothly over space. Start at {@link
 * io.driftmap.solver.field.FieldModel}.
 */
@NullMarked
package io.driftmap.solver.field;

import org.jspecify.annotations.NullMarked;
