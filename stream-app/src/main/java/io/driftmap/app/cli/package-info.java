/** The command line: one small class a command. */
@NullMarked
package io.driftmap.app.cli;

import org.jspecify.annotations.NullMarked;
