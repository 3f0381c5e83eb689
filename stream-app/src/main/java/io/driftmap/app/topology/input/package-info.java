/**
 * How far the input has been read, and so whether a hop may close. It assumes that a partition's
 * offsets only grow, unless a gap is announced. End offsets are fetched when a hop or a silence
 * waits for them.
 */
@NullMarked
package io.driftmap.app.topology.input;

import org.jspecify.annotations.NullMarked;
