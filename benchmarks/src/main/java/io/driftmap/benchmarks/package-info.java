/** Measurements of speed and memory. */
@NullMarked
package io.driftmap.benchmarks;

import org.jspecify.annotations.NullMarked;
