/** What a cell's text means, decided from its whole column. */
@NullMarked
package files.cell;

import org.jspecify.annotations.NullMarked;
