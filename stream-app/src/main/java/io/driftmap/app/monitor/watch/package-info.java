/** Turns each closed window of one network into fits and events. */
@NullMarked
package io.driftmap.app.monitor.watch;

import org.jspecify.annotations.NullMarked;
