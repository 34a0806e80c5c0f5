/** Snapshots and readings as tables, the way spreadsheets save them. */
@NullMarked
package dev.minmove.format.csv;

import org.jspecify.annotations.NullMarked;
