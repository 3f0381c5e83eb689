/** The HTTP server. */
@NullMarked
package io.driftmap.app.web;

import org.jspecify.annotations.NullMarked;
