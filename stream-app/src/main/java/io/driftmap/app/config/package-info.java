/** Typed, validated settings. */
@NullMarked
package io.driftmap.app.config;

import org.jspecify.annotations.NullMarked;
