/** Operators' commands: where they wait, how they are answered, and the silences that they set. */
@NullMarked
package io.driftmap.app.monitor.command;

import org.jspecify.annotations.NullMarked;
