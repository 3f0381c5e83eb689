/** The solver's speed, measured with JMH. */
@NullMarked
package io.driftmap.benchmarks.solver;

import org.jspecify.annotations.NullMarked;
