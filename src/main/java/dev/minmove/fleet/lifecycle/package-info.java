/** What becomes of a plan and of each of its moves, from proposal to the last report. */
@NullMarked
package dev.minmove.fleet.lifecycle;

import org.jspecify.annotations.NullMarked;
