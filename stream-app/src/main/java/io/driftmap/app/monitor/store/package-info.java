/** What a monitor keeps across restarts, in any key-value store. */
@NullMarked
package io.driftmap.app.monitor.store;

import org.jspecify.annotations.NullMarked;
