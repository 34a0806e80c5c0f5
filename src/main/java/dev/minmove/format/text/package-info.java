/** Opens a file or standard input, and undoes its compression and character encoding. */
@NullMarked
package dev.minmove.format.text;

import org.jspecify.annotations.NullMarked;
