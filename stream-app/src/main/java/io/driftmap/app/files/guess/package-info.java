/** Guesses a configuration from a file. */
@NullMarked
package guess;

import org.jspecify.annotations.NullMarked;
