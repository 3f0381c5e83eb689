/** A replay's input: readings with their commands, from files or from the topics. */
@NullMarked
package io.driftmap.app.replay;

import org.jspecify.annotations.NullMarked;
