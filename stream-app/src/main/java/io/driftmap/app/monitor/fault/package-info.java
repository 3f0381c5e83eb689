/** Sensors that stick or spike. It reads each step's innovations, at the cost of its edges. */
@NullMarked
package io.driftmap.app.monitor.fault;

import org.jspecify.annotations.NullMarked;
