/** Why a period at some sensors raised an alert, or did not. */
@NullMarked
package io.driftmap.app.explain;

import org.jspecify.annotations.NullMarked;
