/**
 * Changes and faults to incidents and their events. It may use every stage before it, and alters
 * none.
 */
@NullMarked
package io.driftmap.app.monitor.incident;

import org.jspecify.annotations.NullMarked;
