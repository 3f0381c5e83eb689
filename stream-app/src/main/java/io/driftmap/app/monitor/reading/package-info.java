/** Observations cut down to a model's values, and their compact form. */
@NullMarked
package io.driftmap.app.monitor.reading;

import org.jspecify.annotations.NullMarked;
