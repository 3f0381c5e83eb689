/** A monitor's results as tidy tables, in CSV or Parquet. */
@NullMarked
package io.driftmap.app.tables;

import org.jspecify.annotations.NullMarked;
