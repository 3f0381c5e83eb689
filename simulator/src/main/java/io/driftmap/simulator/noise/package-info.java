/** Noise laws, and random fields that move together in space and time as weather does. */
@NullMarked
package io.driftmap.simulator.noise;

import org.jspecify.annotations.NullMarked;
