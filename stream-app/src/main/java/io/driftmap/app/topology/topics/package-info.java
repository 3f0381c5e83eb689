/**
 * Creates and checks a monitor's topics, and records the settings that their contents are bound to.
 * It assumes that a broker may refuse any setting, and costs a few requests at each start.
 */
@NullMarked
package io.driftmap.app.topology.topics;

import org.jspecify.annotations.NullMarked;
