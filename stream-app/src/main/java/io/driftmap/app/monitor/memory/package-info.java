/** The bytes in which a network's detectors are stored. */
@NullMarked
package io.driftmap.app.monitor.memory;

import org.jspecify.annotations.NullMarked;
