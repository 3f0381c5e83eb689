/** Delivers committed events to Alertmanager and to webhooks. */
@NullMarked
package io.driftmap.app.notify;

import org.jspecify.annotations.NullMarked;
