/** How far a period was from what the rest of the record predicts, with intervals from placebos. */
@NullMarked
package io.driftmap.app.effect;

import org.jspecify.annotations.NullMarked;
