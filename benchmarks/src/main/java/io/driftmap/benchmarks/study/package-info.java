/** The papers' own studies, as commands under {@code driftmap study}. It may use any module. */
@NullMarked
package io.driftmap.benchmarks.study;

import org.jspecify.annotations.NullMarked;
