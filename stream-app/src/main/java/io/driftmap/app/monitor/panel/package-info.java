/** A network's sensors as a panel: what each has taught, and what is new in each time step. */
@NullMarked
package io.driftmap.app.monitor.panel;

import org.jspecify.annotations.NullMarked;
