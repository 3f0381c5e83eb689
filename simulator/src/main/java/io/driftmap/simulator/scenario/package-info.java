/** Simulated sensor networks, and users' own readings reshuffled, with changes planted in them. */
@NullMarked
package io.driftmap.simulator.scenario;

import org.jspecify.annotations.NullMarked;
