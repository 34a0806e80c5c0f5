/** Checks a repair by executing it. Shares no logic with the search. Internal. */
@NullMarked
package dev.minmove.solver.verify;

import org.jspecify.annotations.NullMarked;
