/** Repairs, plans and notices laid out for a terminal. */
@NullMarked
package dev.minmove.format.table;

import org.jspecify.annotations.NullMarked;
