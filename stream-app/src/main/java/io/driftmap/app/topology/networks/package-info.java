/**
 * The second step: one task's monitors, their turns and their storage. It assumes that the task has
 * all of a network's records. The cost follows the work, and not the number of networks.
 */
@NullMarked
package io.driftmap.app.topology.networks;

import org.jspecify.annotations.NullMarked;
