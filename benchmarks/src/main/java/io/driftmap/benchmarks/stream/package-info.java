/** Measures the Kafka Streams application, against a real broker in the same process. */
@NullMarked
package io.driftmap.benchmarks.stream;

import org.jspecify.annotations.NullMarked;
