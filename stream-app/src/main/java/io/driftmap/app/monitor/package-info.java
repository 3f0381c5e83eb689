/** One network's monitor as a state machine, which a topology or a plain loop drives. */
@NullMarked
package io.driftmap.app.monitor;

import org.jspecify.annotations.NullMarked;
