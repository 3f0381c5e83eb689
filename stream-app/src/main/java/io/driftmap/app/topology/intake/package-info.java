/**
 * The first step: it parses observations and commands, and passes them to the task that has their
 * network. It assumes nothing of a record, stores nothing, and costs one parse for each.
 */
@NullMarked
package io.driftmap.app.topology.intake;

import org.jspecify.annotations.NullMarked;
