/**
 * What the first step sends the second, and where a record goes. Anyone may write to that topic, so
 * a record is checked, and a request may be signed. Readings cross in batches, at about 40 bytes
 * each.
 */
@NullMarked
package io.driftmap.app.topology.repartition;

import org.jspecify.annotations.NullMarked;
