/** What was planted, and how well a run's events match it. */
@NullMarked
package io.driftmap.simulator.score;

import org.jspecify.annotations.NullMarked;
