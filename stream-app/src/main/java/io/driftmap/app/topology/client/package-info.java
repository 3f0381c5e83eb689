/**
 * How other processes ask a running monitor: commands, the list of networks, and states to load. It
 * assumes only the monitor's topics, and each request costs a round trip through them.
 */
@NullMarked
package io.driftmap.app.topology.client;

import org.jspecify.annotations.NullMarked;
