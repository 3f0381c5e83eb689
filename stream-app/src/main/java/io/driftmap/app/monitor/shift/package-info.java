/** Finds, places and sizes shifts of a coefficient. */
@NullMarked
package io.driftmap.app.monitor.shift;

import org.jspecify.annotations.NullMarked;
