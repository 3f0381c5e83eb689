/** One fit to a whole file, and the ways to show it. */
@NullMarked
package io.driftmap.app.fit;

import org.jspecify.annotations.NullMarked;
