/**
 * What all the tasks of an instance share: settings, the heap, metrics, and the way out. All but
 * {@code Output} may be used from any stream thread. The cost is that of encoding what is put out.
 */
@NullMarked
package io.driftmap.app.topology.instance;

import org.jspecify.annotations.NullMarked;
