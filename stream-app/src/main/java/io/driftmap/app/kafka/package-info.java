/** Plain Kafka clients: connecting, creating topics, publishing and reading. */
@NullMarked
package io.driftmap.app.kafka;

import org.jspecify.annotations.NullMarked;
