/** The monitor, scored on readings with a known truth. */
@NullMarked
package io.driftmap.app.study;

import org.jspecify.annotations.NullMarked;
