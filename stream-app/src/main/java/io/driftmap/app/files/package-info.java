/** Tables in, as observations. */
@NullMarked
package io.driftmap.app.files;

import org.jspecify.annotations.NullMarked;
