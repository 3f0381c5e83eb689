/** What the dashboard and the report show, kept within bounds. */
@NullMarked
package io.driftmap.app.web.board;

import org.jspecify.annotations.NullMarked;
