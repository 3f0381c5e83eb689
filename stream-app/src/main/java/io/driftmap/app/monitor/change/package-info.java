/**
 * Alarms to change points, their revision and their end, and their figures. It keeps the list that
 * the scores depend on. A change costs the scores of its steps again, a few times over.
 */
@NullMarked
package io.driftmap.app.monitor.change;

import org.jspecify.annotations.NullMarked;
