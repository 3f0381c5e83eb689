/** Files as rows of text, whatever their encoding and layout. */
@NullMarked
package files.table;

import org.jspecify.annotations.NullMarked;
