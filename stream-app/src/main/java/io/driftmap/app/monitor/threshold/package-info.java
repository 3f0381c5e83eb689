/** Limits that the operator sets on a response. */
@NullMarked
package io.driftmap.app.monitor.threshold;

import org.jspecify.annotations.NullMarked;
