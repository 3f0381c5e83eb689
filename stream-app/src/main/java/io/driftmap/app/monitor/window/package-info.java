/** The readings that one refit sees. */
@NullMarked
package io.driftmap.app.monitor.window;

import org.jspecify.annotations.NullMarked;
