/** Places, and the nearest-neighbour graph that joins them. */
@NullMarked
package io.driftmap.solver.graph;

import org.jspecify.annotations.NullMarked;
