/** The Kafka Streams application around the monitors. */
@NullMarked
package io.driftmap.app.topology;

import org.jspecify.annotations.NullMarked;
