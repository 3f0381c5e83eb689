/**
 * Fills, watches and hooks into a stream thread's transactions. It assumes one producer a thread,
 * and costs an addition for each record.
 */
@NullMarked
package io.driftmap.app.topology.transaction;

import org.jspecify.annotations.NullMarked;
