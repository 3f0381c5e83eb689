/** The embedded Kafka broker, and how other processes find it. */
@NullMarked
package io.driftmap.app.broker;

import org.jspecify.annotations.NullMarked;
