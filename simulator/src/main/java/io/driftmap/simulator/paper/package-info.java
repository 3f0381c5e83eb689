/** The main paper's simulation, and studies of the solver's accuracy and intervals. */
@NullMarked
package io.driftmap.simulator.paper;

import org.jspecify.annotations.NullMarked;
